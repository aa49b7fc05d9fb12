export { backUp } from './backup/back-up.js';
export { restore } from './backup/restore.js';
export { type EmbeddedPostgres, startEmbeddedPostgres } from './postgres/embedded-postgres.js';
export { withDatabase } from './with-database.js';
