export { BillingModule } from './billing.module.js';
export { checkCredit, creditOf, debit } from './credit.js';
export { type Budget, Meter } from './meter.js';
export { Meters } from './meters.service.js';
export { whyUncappable } from './pricing.js';
export { admitRun } from './run-quota.js';
export { StreamQuota } from './stream-quota.service.js';
