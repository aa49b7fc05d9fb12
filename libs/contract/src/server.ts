import type { Scope } from './workspaces.js';

/** How the server is set up, and whose key asked. */
export interface Server {
  version: string;
  /** The model of each tier, or null when the rules judge is in use. */
  models: Record<'base' | 'core' | 'pro', string> | null;
  /** The first web search provider, or null when there is none. */
  search: string | null;
  workspace_id: string;
  scope: Scope;
}
