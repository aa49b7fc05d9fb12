import type { Scope } from './workspaces.js';

/** How the server is set up, and whose key asked. */
export interface Server {
  version: string;
  /** Null when the rules judge is in use. */
  models: Record<'base' | 'core' | 'pro', string> | null;
  search: string | null;
  workspace_id: string;
  scope: Scope;
}
