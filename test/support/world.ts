import { type ModelCall, type ModelServer, startModelServer } from '../stand-ins/model-server.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { Api } from './api.js';
import { MAKERS } from './makers.js';
import { type Env, KEY, scratchFolder, serve, WEBHOOK_SECRET } from './muster.js';
import { hasRedis, startRedis } from './redis.js';

export type Queue = 'postgres' | 'redis';

/** Declares a suite once for each queue back end. */
export function onBothQueues(title: string, suite: (queue: Queue) => void): void {
  describe(`${title}, queued in Postgres`, () => suite('postgres'));
  const onRedis = `${title}, queued in Redis`;
  if (hasRedis) return describe(onRedis, () => suite('redis'));
  if (process.env.CI) throw new Error(`redis-server is not on PATH, so "${onRedis}" cannot run.`);
  process.stderr.write(`Skipped "${onRedis}": redis-server is not on PATH.\n`);
  describe.skip(onRedis, () => suite('redis'));
}

export interface World {
  api: Api;
  server: Awaited<ReturnType<typeof serve>>;
  env: Env;
  model: ModelServer;
  /** What the model does, for one test. */
  answer(call: ModelCall): object | Promise<object>;
  /** Another process on the same database and queue, stopped with the suite. */
  serve(env: Env, ...args: string[]): ReturnType<typeof serve>;
}

/** For one suite: a server with its own database, a model stand-in, and the collection `makers`. */
export function useWorld(queue: Queue, settings: () => Env = () => ({})): World {
  const world = {} as World;
  const stops: (() => unknown)[] = [];

  beforeAll(async () => {
    const folder = scratchFolder();
    stops.push(folder.remove);
    const redis = queue === 'redis' ? await startRedis() : null;
    stops.push(() => redis?.close());
    world.answer = readingModel;
    world.model = await startModelServer({ answer: (call) => world.answer(call), apiKey: 'model-key' });
    stops.push(world.model.close);
    world.env = {
      MUSTER_DATA_DIR: folder.path,
      REDIS_URL: redis?.url ?? '',
      MUSTER_API_KEY: KEY,
      MUSTER_WEBHOOK_SECRET: WEBHOOK_SECRET,
      MUSTER_ALLOW_HOSTS: '127.0.0.1',
      OPENAI_BASE_URL: world.model.url,
      OPENAI_API_KEY: 'model-key',
      MUSTER_MODEL_BASE: 'small',
      MUSTER_MODEL_CORE: 'medium',
      MUSTER_MODEL_PRO: 'large',
      ...settings(),
    };
    world.serve = async (env, ...args) => {
      const server = await serve({ ...world.env, ...env }, ...args);
      stops.push(server.stop);
      return server;
    };
    world.server = await world.serve({});
    world.api = new Api(world.server.url, KEY);
    await world.api.post('/v1beta/collections/makers/documents', { documents: MAKERS });
  });

  beforeEach(() => {
    world.answer = readingModel;
    world.model.requests.length = 0;
  });

  afterAll(async () => {
    for (const stop of stops.reverse()) await stop();
  });
  return world;
}

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  const promise = new Promise<T>((settle) => (resolve = settle));
  return { promise, resolve };
}

/** Lets the model judge `count` times, then holds every further judgement until `release`. */
export function holdAfter(world: World, count: number) {
  const [gate, first] = [deferred(), deferred<ModelCall>()];
  let seen = 0;
  world.answer = async (call) => {
    if (call.name === 'answer' && ++seen > count) {
      first.resolve(call);
      await gate.promise;
    }
    return readingModel(call);
  };
  return { held: first.promise, release: gate.resolve };
}
