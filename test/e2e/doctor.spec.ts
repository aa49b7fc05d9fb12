import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '#embedded';
import { gemini } from '../stand-ins/model-quirks.js';
import { errorReply, startModelServer } from '../stand-ins/model-server.js';
import { startSearchServer } from '../stand-ins/search-server.js';
import { query } from '../support/database.js';
import { muster, scratchFolder } from '../support/muster.js';
import { hasRedis, startRedis } from '../support/redis.js';

const folder = scratchFolder();
const MUSTER_DATA_DIR = join(folder.path, 'data');
let postgres, model, search, providers;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(MUSTER_DATA_DIR);
  model = await startModelServer({
    apiKey: 'the-model-key',
    answer: async (call) => {
      if (call.model === 'stuck') await once(call.signal, 'abort');
      if (call.model === 'missing') return errorReply(404, 'The model does not exist.', { code: 'model_not_found' });
      if (call.model === 'thoughtful') return gemini({ ready: true }, 600)(call);
      return call.model === 'rambling' ? { ready: 'Well, that depends.' } : { ready: true };
    },
  });
  search = await startSearchServer({
    provider: 'brave',
    find: () => [{ url: 'https://bikes.test/', title: 'Bikes', snippet: '' }],
  });
  providers = {
    ...search.env,
    OPENAI_BASE_URL: model.url,
    OPENAI_API_KEY: 'the-model-key',
    MUSTER_MODEL: 'small',
    MUSTER_MODEL_PRO: 'large',
    MUSTER_FALLBACK_BASE_URL: model.url,
    MUSTER_FALLBACK_API_KEY: 'the-model-key',
    MUSTER_FALLBACK_MODEL: 'spare',
  };
});

afterAll(async () => {
  await Promise.all([postgres.stop(), model.close(), search.close()]);
  folder.remove();
});

async function doctor(env, ...args) {
  const { code, stdout, stderr } = await muster(['doctor', '--json', ...args], { MUSTER_DATA_DIR, ...env }).ended;
  const { ok, checks } = JSON.parse(stdout);
  expect({ code, stderr }).toEqual({ code: ok ? 0 : 1, stderr: '' });
  return { ok, stdout, lines: checks.map(({ status, check, message }) => `${status} ${check}: ${message}`) };
}

const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test('with all well, each model is asked once, search once, and the database is left as it was', async () => {
  const { ok, lines } = await doctor({ ...providers, MUSTER_API_KEY: 'a-new-key' });
  expect(lines).toEqual(
    like(
      /^ok settings/,
      /^ok database: embedded.*UTF8; the next start applies (\d+) of \1 migrations/,
      /^ok queue: in Postgres/,
      /^ok model: "small" answers \(base, core\)/,
      /^ok model: "large" answers \(pro\)/,
      /^ok fallback: "spare"/,
      /^ok search: brave/,
      /^note browser: MUSTER_RENDER is off/,
    ),
  );
  expect(ok).toBe(true);
  expect(model.requests.map((call) => call.model).sort()).toEqual(['large', 'small', 'spare']);
  expect(search.requests).toHaveLength(1);
  expect(await query(postgres.url, 'SELECT relname FROM pg_stat_user_tables')).toEqual([]);
  expect(readdirSync(MUSTER_DATA_DIR)).toEqual(['postgres']);
});

test('a new user gets notes and no failure, a typo in .env is pointed out, and nothing is left behind', async () => {
  const home = join(folder.path, 'new');
  mkdirSync(home);
  writeFileSync(join(home, '.env'), 'MUSTER_LOG_LEVLE=debug\nMUSTER_LOG_LEVEL=info\n');
  const { code, stdout } = await muster(['doctor'], { MUSTER_DATA_DIR: 'a/b' }, home).ended;
  const lines = stdout.trimEnd().split('\n');
  // A developer's own .env may hold settings that have no effect here.
  expect(lines.filter((line) => !/^note +settings +MUSTER_(?!LOG_)/.test(line))).toEqual(
    like(
      /^ok +settings/,
      /^note +settings +MUSTER_LOG_LEVLE is not used/,
      /^ok +database +embedded/,
      /^ok +queue/,
      /^note +model .*OPENAI_API_KEY/,
      /^note +search .*SEARXNG_URL/,
      /^note +browser/,
    ),
  );
  expect(code).toBe(0);
  expect(readdirSync(home)).toEqual(['.env']);
});

test('with every part broken, each is reported with its own setting, and no secret is shown', async () => {
  const { ok, lines, stdout } = await doctor({
    ...providers,
    MUSTER_ENCRYPTION_KEY: 'secret-too-short',
    DATABASE_URL: Object.assign(new URL(postgres.url), { password: 'secret-of-postgres' }).href,
    // The stand-in speaks HTTP.
    REDIS_URL: `redis://:secret-of-redis@${new URL(search.url).host}`,
    OPENAI_API_KEY: 'secret-of-the-model',
    MUSTER_MODEL_PRO: '',
    MUSTER_FALLBACK_API_KEY: 'secret-of-the-fallback',
    BRAVE_API_KEY: 'secret-of-search',
    MUSTER_RENDER: 'on',
    MUSTER_CHROMIUM: join(folder.path, 'no-chromium'),
  });
  expect(lines).toEqual(
    like(
      /^failed settings: MUSTER_ENCRYPTION_KEY must be/,
      /^failed database: .*password authentication failed.*DATABASE_URL/,
      /^failed queue: .*REDIS_URL/,
      /^failed model: .*Check OPENAI_API_KEY/,
      /^failed fallback: .*Check MUSTER_FALLBACK_API_KEY/,
      /^failed search: .*BRAVE_API_KEY/,
      /^failed browser: .*MUSTER_CHROMIUM/,
    ),
  );
  expect(ok).toBe(false);
  expect(stdout).not.toContain('secret-');
});

test('a fallback that works does not hide a model that does not, and a wrong setting stops only its own part', async () => {
  const redis = hasRedis ? await startRedis() : null;
  const { lines } = await doctor({
    ...providers,
    REDIS_URL: redis?.url ?? '',
    MUSTER_MODEL_BASE: 'missing',
    MUSTER_MODEL_CORE: 'rambling',
    MUSTER_SEARCH: 'altavista',
  }).finally(redis?.close);
  expect(lines).toEqual(
    like(
      /^failed settings: MUSTER_SEARCH must be/,
      /^ok database/,
      redis ? /^ok queue: Redis \d.*noeviction/ : /^ok queue/,
      /^failed model: .*"missing".*MUSTER_MODEL_BASE/,
      /^failed model: .*MUSTER_MODEL_CORE/,
      /^ok model: "large"/,
      /^ok fallback/,
      /^note search: Not tried/,
      /^note browser/,
    ),
  );
});

test("each tier's server and each search provider is tried by itself", async () => {
  const { lines } = await doctor({
    ...providers,
    MUSTER_MODEL: 'thoughtful',
    MUSTER_MODEL_URL_BASE: model.url,
    MUSTER_SEARCH: 'brave,searxng',
    SEARXNG_URL: search.url,
  });
  expect(lines.filter((line) => / (model|search):/.test(line))).toEqual(
    like(
      /^failed model: .*base tier.*MUSTER_MODEL_KEY_BASE\.$/,
      /^ok model: "thoughtful" answers \(core\)/,
      /^ok model: "large"/,
      /^ok search: brave/,
      /^failed search: .*SEARXNG_URL/,
    ),
  );
});

test('a model that never answers fails at the deadline, and a data folder that cannot be used is named', async () => {
  const env = { ...providers, MUSTER_MODEL_PRO: 'stuck', MUSTER_DATA_DIR: join(MUSTER_DATA_DIR, 'postgres/password') };
  const { lines } = await doctor(env, '--timeout', '0.5');
  expect(lines.filter((line) => / (database|queue):/.test(line))).toEqual(
    like(/^failed database: .*MUSTER_DATA_DIR/, /^note queue: It is kept in the database/),
  );
  expect(lines).toContainEqual(expect.stringMatching(/^failed model: No answer in 0.5 s.*OPENAI_BASE_URL.*"stuck"/));
});
