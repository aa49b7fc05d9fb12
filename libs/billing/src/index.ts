export { BillingModule } from './billing.module.js';
export { checkCredit, creditOf, debit } from './credit.js';
export type { Meter, Purse } from './meter.js';
export { Meters } from './meters.service.js';
export { whyUncappable } from './pricing.js';
export { admitRun } from './run-quota.js';
export { StreamQuota } from './stream-quota.service.js';
