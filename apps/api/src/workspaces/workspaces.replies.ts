import { SCOPES } from '#contract';
import { integer, list, object, oneOf, orNull, string, time } from '../http/shapes.js';

const keyFields = {
  key_id: string,
  workspace_id: string,
  name: string,
  scope: oneOf(SCOPES),
  created_at: time,
  revoked_at: orNull(time),
};
const workspaceFields = {
  workspace_id: string,
  credit_usd: orNull({ type: 'number' }),
  max_active_runs: orNull(integer),
  max_runs_per_hour: orNull(integer),
  max_streams: orNull(integer),
  created_at: time,
};

export const key = object(keyFields);
export const keys = object({ keys: list(key) });
export const newKey = object({ ...keyFields, key: string });
export const workspace = object(workspaceFields);
export const workspaces = object({ workspaces: list(workspace) });
export const newWorkspace = object({ ...workspaceFields, admin_key: newKey, webhook_secret: string });
export const rotation = object({ webhook_secret: string, former_secret_until: time });
export const token = object({ token: string, run_id: string, expires_at: time });
