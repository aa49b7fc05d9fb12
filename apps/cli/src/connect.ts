import type { ErrorReply } from '#contract';
import type { Settings } from '#platform';
import { Client, RefusedError } from './client.js';
import { loadSettings } from './environment.js';
import { apiKeyOf } from './stack/secrets.js';
import { notedServer } from './stack/server-note.js';

const PROBE_MS = 3_000;

/** Runs `work` against the running server or, if there is none, against one that lives for this command. */
export async function withServer<T>({ worker }: { worker: boolean }, work: (client: Client) => Promise<T>): Promise<T> {
  const settings = loadSettings();
  const running = await runningServer(settings);
  if (running) {
    console.error(`Using the server at ${running.url}`);
    return work(running);
  }
  const { Stack } = await import('./stack/stack.js');
  const stack = new Stack(settings);
  try {
    const { url, apiKey } = await stack.startApi({ host: '127.0.0.1', port: 0 });
    // A run would be accepted, and wait for ever.
    const ready = await fetch(`${url}/ready`);
    if (!ready.ok) throw new Error(((await ready.json()) as ErrorReply).error.message);
    if (worker) await stack.startWorker({ brief: true });
    return await work(new Client(url, apiKey.value));
  } finally {
    await stack.close();
  }
}

async function runningServer(settings: Settings): Promise<Client | null> {
  const { host, port, dataDir, apiKey } = settings;
  // A server in a container leaves no note in this data folder. Only a key from the settings could open it.
  const configured = apiKey && port > 0 ? `http://${host.includes(':') ? `[${host}]` : host}:${port}` : null;
  const noted = await notedServer(dataDir);
  const url = noted ?? configured;
  if (!url) return null;
  const client = new Client(url, (await apiKeyOf(settings)).value);
  return client.get('/collections', AbortSignal.timeout(PROBE_MS)).then(
    () => client,
    (error: unknown) => {
      // Starting beside it with this key would replace the one that its other clients use.
      if (noted && error instanceof RefusedError && error.status === 401)
        throw new Error(`The server at ${url} refused the key. Set MUSTER_API_KEY as it was set for that server.`);
      return null;
    },
  );
}
