import type * as contract from '#contract';
import type * as web from '#web';
import type * as lifecycle from './lifecycle.js';
import type { StoredWarning } from './warnings.js';

declare global {
  namespace PrismaJson {
    type SourcePolicy = web.SourcePolicy;
    type Metadata = contract.Metadata;
    type Webhook = contract.Webhook;
    type Bill = contract.Bill;
    type UnreadPages = contract.UnreadPages;
    type Outage = lifecycle.Outage;
    type Warnings = StoredWarning[];
  }
}
