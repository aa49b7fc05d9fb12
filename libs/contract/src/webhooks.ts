import { MATCH_STATUSES, RUN_STATUSES } from './findall.js';
import type { Paged } from './paging.js';
import type { Integer, Timestamp } from './scalars.js';

/** Either of these, or an empty list, asks for every `findall.run.*` type. */
export const EVERY_STATUS = ['task_run.status', 'findall.status'];

export const WEBHOOK_TYPES = [
  ...EVERY_STATUS,
  ...RUN_STATUSES.map((status) => `findall.run.${status}`),
  ...MATCH_STATUSES.map((status) => `findall.candidate.${status}`),
  'findall.candidate.enriched',
  'findall.schema.updated',
  // Parallel accepts this type and never sends it.
  'findall.candidate.cancelled',
];

export interface Webhook {
  url: string;
  event_types: string[];
}

export interface DeliveryAttempt {
  at: Timestamp;
  duration_ms: Integer;
  /** Null when the receiver gave no reply. */
  status_code: Integer | null;
  error: string | null;
}

export interface Delivery {
  webhook_id: string;
  event_id: string;
  type: string;
  status: 'pending' | 'delivered' | 'failed';
  next_attempt_at: Timestamp | null;
  attempts: DeliveryAttempt[];
}

export type DeliveryPage = Paged<{ deliveries: Delivery[] }>;
