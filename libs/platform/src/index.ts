export { Batcher, lookUpBy } from './batcher.js';
export { tryDatabase } from './checks/database.js';
export { tryPostgresQueue, tryRedis } from './checks/queue.js';
export { Chore } from './chore.js';
export { isDatabaseOutage, isOutOfRoom, outlastOutage } from './database-outage.js';
export { asRecords, Database, type Transaction } from './database.js';
export { digest, eventId, eventNumber, isId, newId } from './ids.js';
export { type DueRow, type JobData, JobQueue, QUEUES } from './job-queue.js';
export { Log } from './log.js';
export { Fleet } from './metrics/fleet.js';
export { Metrics } from './metrics/metrics.js';
export {
  applyMigrations,
  isUnchanged,
  migrate,
  type Migration,
  PRISMA_LOCK,
  readHistory,
  readMigrations,
  type RecordedMigration,
  withSession,
} from './migrate.js';
export { type Channel, Notifications, notify } from './notifications.js';
export { PACKAGE_ROOT } from './package-root.js';
export { PlatformModule } from './platform.module.js';
export { Readiness } from './readiness.js';
export {
  type ApiKeyRow,
  type CandidateRow,
  type EntityRow,
  type FindAllRunRow,
  type FindingRow,
  type Lead,
  type MentionRow,
  type MonitorRow,
  Prisma,
  type ProspectRow,
  type RoundRow,
  type RunKind,
  type RunRow,
  type Source,
  type TaskRow,
  type WorkspaceRow,
} from './rows.js';
export { type Environment, readEnvironment, unusedSettings } from './settings/environment.js';
export { readModelSettings } from './settings/model-settings.js';
export type { Prices } from './settings/prices.js';
export { readRenderSettings } from './settings/render-settings.js';
export { readSearchSettings } from './settings/search-settings.js';
export { Settings } from './settings/settings.js';
export { SettingError, Variables } from './settings/variables.js';
export { newWebhookSecret } from './settings/webhook-secret.js';
export { VERSION } from './version.js';
