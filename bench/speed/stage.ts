import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { startEmbeddedPostgres } from '#embedded';
import { foundingModel } from '../../test/stand-ins/founding-model.js';
import { type ModelCall, startModelServer } from '../../test/stand-ins/model-server.js';
import { Api, RUNS } from '../../test/support/api.js';
import { type Env, KEY, scratchFolder, serve } from '../../test/support/muster.js';
import { startRedis } from '../../test/support/redis.js';
import type { Queue } from '../../test/support/world.js';
import type { Closing } from '../closing.js';
import { type Company, csvOf } from './companies.js';

export type Stage = Awaited<ReturnType<typeof setStage>>;

/** A new database and queue and a model stand-in, on which Muster and its floors are started. */
export async function setStage(queue: Queue, closing: Closing) {
  const folder = scratchFolder();
  closing.add(folder.remove);
  const postgres = await startEmbeddedPostgres(folder.path);
  closing.add(postgres.stop);
  const redis = queue === 'redis' ? await startRedis() : null;
  closing.add(() => redis?.close());

  const model = {
    calls: 0,
    lastJudged: undefined as ModelCall | undefined,
    /** What a call waits for before it is answered. */
    wait: (() => undefined) as (call: ModelCall) => unknown,
    takes: (ms: number) => void (model.wait = () => ms && delay(ms)),
  };
  const server = await startModelServer({
    async answer(call) {
      server.requests.length = 0;
      model.calls++;
      if (call.name === 'answer') model.lastJudged = call;
      return (await Promise.all([foundingModel(call), model.wait(call)]))[0];
    },
  });
  closing.add(server.close);

  const shared = {
    MUSTER_DATA_DIR: folder.path,
    DATABASE_URL: postgres.url,
    REDIS_URL: redis?.url ?? '',
    MUSTER_API_KEY: KEY,
    OPENAI_BASE_URL: server.url,
    MUSTER_MODEL: 'stand-in',
  };
  return {
    model,
    databaseUrl: postgres.url,

    async serve(env: Env = {}, ...args: string[]) {
      const muster = await serve({ ...shared, ...env }, ...args);
      closing.add(muster.stop);
      return { ...muster, api: new Api(muster.url, KEY) };
    },

    /** A program in ./floors. It says once that it is ready, and then answers each message with one. */
    async floor(name: string) {
      const child = fork(new URL(`floors/${name}.mjs`, import.meta.url), { env: shared, execArgv: [] });
      const ended = once(child, 'exit');
      closing.add(() => (child.kill('SIGKILL'), ended));
      const reply = async () => {
        const [message] = await Promise.race([once(child, 'message'), ended.then(() => [])]);
        if (message === undefined) throw new Error(`The floor "${name}" ended early.`);
        return message;
      };
      return { url: (await reply()) as string, ask: (message: object) => (child.send(message), reply()) };
    },
  };
}

export function upload(api: Api, collection: string, companies: Company[]): Promise<unknown> {
  return api.post(`/v1beta/collections/${collection}/documents?filename=companies.csv`, csvOf(companies));
}

/** Reads a reply to its end without keeping it, and gives its size. */
export async function drain(api: Api, path: string): Promise<number> {
  const response = await api.send('GET', path);
  if (!response.ok) throw new Error(`GET ${path}: ${response.status} ${await response.text()}`);
  let bytes = 0;
  for await (const chunk of response.body!) bytes += chunk.length;
  return bytes;
}

/** Follows a run's events to its end, and gives its id and the number of candidates judged. */
export async function runToEnd(api: Api, input: object): Promise<{ id: string; judged: number }> {
  const id = await api.create(input);
  await drain(api, `${RUNS}/${id}/events`);
  return { id, judged: await judgedIn(api, id) };
}

export async function judgedIn(api: Api, id: string): Promise<number> {
  const { status, error, condition_stats } = await api.get(`${RUNS}/${id}`);
  if (status.status !== 'completed') throw new Error(`A run is ${status.status}. ${error?.message ?? ''}`);
  const [{ met, not_met, unknown }] = condition_stats;
  return met + not_met + unknown;
}

export async function timed<T>(work: () => Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

/** In millions of bytes: the resident size now, or the greatest so far. */
export function memoryOf(pid: number, which: 'VmRSS' | 'VmHWM'): number {
  const [, kib] = new RegExp(`${which}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))!;
  return (Number(kib) * 1024) / 1e6;
}
