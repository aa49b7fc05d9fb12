import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useMemo, useState, useSyncExternalStore } from 'react';
import type { Server } from '#contract';
import { Client, isPassing } from '../api/client.js';
import { Loaded, Loading } from '../controls/states.js';
import { keyState, setKeyState, watchKeyState } from '../session/key-store.js';
import { SessionContext } from '../session/session.js';
import { SignIn } from '../session/sign-in.js';
import { Pages } from './pages.js';
import { applyTheme } from './theme.js';
import { TopBar } from './top-bar.js';

applyTheme();

export function App() {
  const { key, notice, isTradingLink } = useSyncExternalStore(watchKeyState, keyState);
  if (isTradingLink) return <Loading />;
  // Each key gets a cache of its own, so nothing of one workspace is shown to the next.
  return <Cached key={key}>{key ? <SignedIn apiKey={key} /> : <SignIn notice={notice} />}</Cached>;
}

function Cached({ children }: { children: React.ReactNode }) {
  const [cache] = useState(
    () =>
      new QueryClient({
        // A server on this machine can be reached while the browser is offline.
        defaultOptions: {
          queries: { networkMode: 'always', retry: (failures, error) => failures < 1 && isPassing(error) },
          mutations: { networkMode: 'always' },
        },
      }),
  );
  return <QueryClientProvider client={cache}>{children}</QueryClientProvider>;
}

function SignedIn({ apiKey }: { apiKey: string }) {
  const client = useMemo(
    () =>
      new Client(apiKey, () => {
        const { key, notice = 'Your key is no longer valid. Sign in with another.', isTradingLink } = keyState();
        if (key === apiKey && !isTradingLink) setKeyState({ key: null, notice });
      }),
    [apiKey],
  );
  const query = useQuery({ queryKey: ['server'], queryFn: ({ signal }) => client.get<Server>('server', signal) });
  return (
    <Loaded query={query}>
      {(server) => (
        <SessionContext value={{ client, server, canWrite: server.scope !== 'read' }}>
          <TopBar />
          <Pages />
        </SessionContext>
      )}
    </Loaded>
  );
}
