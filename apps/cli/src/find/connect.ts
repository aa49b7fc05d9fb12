import type { Settings } from '#platform';
import { Client } from '../client.js';
import { apiKeyOf } from '../stack/secrets.js';
import { notedServer } from '../stack/server-note.js';

const PROBE_MS = 3_000;

/** Runs `work` against the running server or, if there is none, against one that lives for this command. */
export async function withServer<T>(settings: Settings, work: (client: Client) => Promise<T>): Promise<T> {
  const running = await runningServer(settings);
  if (running) {
    console.error(`Using the server at ${running.url}`);
    return work(running);
  }
  const { Stack } = await import('../stack/stack.js');
  const stack = new Stack(settings);
  try {
    const { url, apiKey } = await stack.startApi({ host: '127.0.0.1', port: 0 });
    await stack.startWorker();
    return await work(new Client(url, apiKey.value));
  } finally {
    await stack.close();
  }
}

async function runningServer(settings: Settings): Promise<Client | null> {
  const { host, port, dataDir, apiKey } = settings;
  // A server in a container leaves no note in this data folder. Only a key from the settings could open it.
  const configured = apiKey && port > 0 ? `http://${host.includes(':') ? `[${host}]` : host}:${port}` : null;
  const url = (await notedServer(dataDir)) ?? configured;
  if (!url) return null;
  const client = new Client(url, (await apiKeyOf(settings)).value);
  return client.get('/collections', AbortSignal.timeout(PROBE_MS)).then(
    () => client,
    () => null,
  );
}
