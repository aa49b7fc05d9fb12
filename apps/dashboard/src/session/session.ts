import { createContext, use } from 'react';
import type { Server } from '#contract';
import type { Client } from '../api/client.js';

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
