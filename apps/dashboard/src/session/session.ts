import { createContext, use } from 'react';
import type { Scope } from '#contract';
import type { Client } from '../api/client.js';

export interface Server {
  version: string;
  /** Null when the rules judge is in use. */
  models: Record<'base' | 'core' | 'pro', string> | null;
  search: string | null;
  workspace_id: string;
  scope: Scope;
}

export interface Session {
  client: Client;
  server: Server;
  canWrite: boolean;
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('No one is signed in.');
  return session;
}
