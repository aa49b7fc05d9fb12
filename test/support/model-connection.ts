import { once } from 'node:events';
import { jest } from '@jest/globals';
import { addUsage, NO_USAGE, type ProviderError, type Warning } from '#contract';
import { ModelClient, type ModelRequest, type ModelSettings } from '#model';
import { type ModelCall, type ModelServerOptions, startModelServer } from '../stand-ins/model-server.js';

// A real client connected to the model stand-in, for the specs of libs/model. Both are closed after each test.

export const closed = (properties: ModelRequest['schema']) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

export const REQUEST: ModelRequest = {
  tier: 'core',
  name: 'capital',
  instructions: 'Name the capital.',
  input: 'Mali',
  schema: closed({ city: { type: 'string' } }),
  maxOutputTokens: 1_000,
};
export const ANSWER = { city: 'Bamako' };
export const TEXT = JSON.stringify(ANSWER);
export const AT_ONCE = { 'retry-after-ms': '1' };

const opened: { close(): Promise<void> }[] = [];
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all(opened.splice(0).map((thing) => thing.close()));
});

export async function serve(answer: ModelServerOptions['answer'], apiKey?: string) {
  const server = await startModelServer({ answer, apiKey });
  opened.push(server);
  return server;
}

export function connect(baseUrl: string, settings: Partial<ModelSettings> = {}) {
  const models = { base: 'small', core: 'medium', pro: 'large' };
  const client = new ModelClient({ baseUrl, models, concurrency: 8, timeoutMs: 60_000, ...settings });
  opened.push(client);
  const seen = { usage: NO_USAGE, warnings: [] as Warning[] };
  const ask = (request: Partial<ModelRequest> = {}, signal = new AbortController().signal) =>
    client.ask(
      { ...REQUEST, ...request },
      {
        signal,
        spend: (usage) => void (seen.usage = addUsage(seen.usage, usage)),
        warn: (warning) => void seen.warnings.push(warning),
      },
    );
  const failure = (...args: Parameters<typeof ask>) =>
    ask(...args).then(
      () => Promise.reject(new Error('The call succeeded')),
      (error: ProviderError) => error,
    );
  return { client, seen, ask, failure };
}

export async function setUp(answer: ModelServerOptions['answer'], settings: Partial<ModelSettings> = {}) {
  const server = await serve(answer);
  return { requests: server.requests, ...connect(server.url, settings) };
}

/** Gives the replies in turn, and the last one from then on. */
export const inTurn =
  (...replies: object[]) =>
  () =>
    replies.length > 1 ? replies.shift()! : replies[0]!;

export function signalled<T = void>() {
  let resolve!: (value: T) => void;
  const promise = new Promise<T>((done) => (resolve = done));
  return { promise, resolve };
}

export const untilHangUp = ({ signal }: ModelCall) => once(signal, 'abort');
export const formatOf = ({ body }: ModelCall) => body.response_format?.type ?? 'prompt';
