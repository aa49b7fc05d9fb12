import type { ErrorReply } from '#contract';
import type { Settings } from '#platform';
import { Client, RefusedError } from './client.js';
import type { Target } from './flags.js';
import { apiKeyOf } from './stack/secrets.js';
import { notedServer } from './stack/server-note.js';
import { hideStatus, say, showStatus } from './terminal/status-line.js';

const PROBE_MS = 3_000;

/** Runs `work` against the server that is named, else the one that is running, else one that lives for this command. */
export async function withServer<T>(
  { worker = false, ...target }: Target & { worker?: boolean },
  work: (client: Client) => Promise<T>,
): Promise<T> {
  const use = (client: Client) => {
    if (target.url === undefined) say(`Using the server at ${client.url}`);
    return work(client).finally(hideStatus);
  };
  // The environment outranks any .env, and reading all the settings takes longer than most requests.
  const [url, key] = [target.url ?? process.env.MUSTER_URL?.trim(), target.key ?? process.env.MUSTER_API_KEY?.trim()];
  if (url && key) return use(new Client(baseUrlOf(url), key));

  const { loadSettings } = await import('./environment.js');
  const settings = loadSettings();
  const running = (await namedServer(target, settings)) ?? (await runningServer(settings));
  return running ? use(running) : withOwnServer(settings, worker, work);
}

async function withOwnServer<T>(settings: Settings, worker: boolean, work: (client: Client) => Promise<T>): Promise<T> {
  showStatus(() => 'Starting Muster for this command');
  // The API is loaded first, so that a Ctrl-C meanwhile leaves no database running.
  const [{ Stack }] = await Promise.all([import('./stack/stack.js'), import('#app/api')]);
  const stack = new Stack(settings);
  try {
    const { url, apiKey } = await stack.startApi({ host: '127.0.0.1', port: 0 });
    // A run would be accepted, and wait for ever.
    const ready = await fetch(`${url}/ready`);
    if (!ready.ok) throw new Error(((await ready.json()) as ErrorReply).error.message);
    if (worker) await stack.startWorker({ brief: true });
    hideStatus();
    return await work(new Client(url, apiKey.value));
  } finally {
    hideStatus();
    await stack.close();
  }
}

async function namedServer(target: Target, settings: Settings): Promise<Client | null> {
  const given = target.url ?? settings.serverUrl;
  if (given === undefined) {
    if (target.key === undefined) return null;
    throw new Error('--key is sent only to a server that you name. Add --url, or set MUSTER_URL.');
  }
  const url = baseUrlOf(given);
  // The generated key belongs to this data folder's own server, and goes to no other.
  const isOwn = url === (await notedServer(settings.dataDir));
  const key = target.key ?? (isOwn ? (await apiKeyOf(settings)).value : settings.apiKey);
  if (key === undefined) throw new Error(`The server at ${url} needs a key. Add --key, or set MUSTER_API_KEY.`);
  return new Client(url, key);
}

/** The error does not repeat the address, which may hold a secret. */
function baseUrlOf(given: string): string {
  const address = URL.parse(given);
  if (!address || !/^https?:$/.test(address.protocol) || address.username || address.password || address.search)
    throw new Error("The server's address must look like https://muster.example.com, with no user name or query.");
  return address.origin + address.pathname.replace(/\/+$/, '');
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
