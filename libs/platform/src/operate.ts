export { backUp } from './backup/back-up.js';
export { restore } from './backup/restore.js';
export { tryDatabase } from './checks/database.js';
export { withDatabase } from './checks/with-database.js';
export { tryPostgresQueue, tryRedis } from './checks/queue.js';
export { type Environment, readEnvironment, unusedSettings } from './settings/environment.js';
export { readModelSettings } from './settings/model-settings.js';
export { readSearchSettings } from './settings/search-settings.js';
export { Variables } from './settings/variables.js';
