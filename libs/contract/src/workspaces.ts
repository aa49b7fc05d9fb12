import type { Integer, Timestamp } from './scalars.js';

/** Each allows all that those before it do. */
export const SCOPES = ['read', 'write', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

/** It exists from the first start. Its admin keys are the operator's, and manage every other workspace. */
export const FIRST_WORKSPACE = 'default';

/** In a path, stands for the workspace of the key. */
export const OWN_WORKSPACE = 'current';

/** Null means no limit. */
export interface WorkspaceLimits {
  credit_usd: number | null;
  max_active_runs: Integer | null;
  max_runs_per_hour: Integer | null;
  max_streams: Integer | null;
}

export interface Workspace extends WorkspaceLimits {
  workspace_id: string;
  created_at: Timestamp;
}

export interface ApiKey {
  key_id: string;
  workspace_id: string;
  name: string;
  scope: Scope;
  created_at: Timestamp;
  revoked_at: Timestamp | null;
}

/** The only reply that holds the key itself. */
export interface NewApiKey extends ApiKey {
  key: string;
}

export interface NewWorkspace extends Workspace {
  admin_key: NewApiKey;
  webhook_secret: string;
}

export interface RotatedSecret {
  webhook_secret: string;
  /** Until then, deliveries are signed with the former secret too. */
  former_secret_until: Timestamp;
}

export interface Token {
  token: string;
  run_id: string;
  expires_at: Timestamp;
}
