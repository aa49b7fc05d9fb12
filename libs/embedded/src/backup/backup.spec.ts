import { createHash } from 'node:crypto';
import { chownSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyMigrations, withSession } from '#platform';
import { query } from '../../../../test/support/database.js';
import { scratchFolder } from '../../../../test/support/muster.js';
import { startEmbeddedPostgres } from '../postgres/embedded-postgres.js';
import { backUp } from './back-up.js';
import { copyOut } from './copy.js';
import { restore } from './restore.js';

const FIRST = {
  name: '1_first',
  sql: `
    CREATE SCHEMA more;
    CREATE TABLE more."Odd ""name""" (
      id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone int, text text, bytes bytea, json json, at timestamptz,
      list float8[], size int GENERATED ALWAYS AS (length(text)) STORED
    );
    ALTER TABLE more."Odd ""name""" DROP gone;
    INSERT INTO more."Odd ""name""" (text) VALUES ('From a migration');
    CREATE TABLE b_parents (id serial PRIMARY KEY);
    CREATE TABLE a_children (id int REFERENCES b_parents);`,
};
const SECOND = { name: '2_second', sql: 'CREATE TABLE later AS SELECT count(*)::int AS parents FROM b_parents' };
const ODD_ROWS = 'SELECT *, json::text FROM more."Odd ""name""" ORDER BY id';

const folder = scratchFolder();
const at = (...names) => join(folder.path, ...names);
const { signal } = new AbortController();
const options = { replace: false, signal, migrations: [FIRST, SECOND] };
let source;

async function inFolder(dataDir, ...statements) {
  const postgres = await startEmbeddedPostgres(dataDir);
  const results = [];
  try {
    for (const sql of statements) results.push(await query(postgres.url, sql));
    return results;
  } finally {
    await postgres.stop();
  }
}

beforeAll(async () => {
  source = await startEmbeddedPostgres(at('source'));
  writeFileSync(at('source', 'api-key'), 'the key\n');
  await withSession(source.url, (client) => applyMigrations(client, [FIRST]));
  await withSession(source.url, async (client) => {
    await client.query(
      `INSERT INTO more."Odd ""name""" (text, bytes, json, at, list)
       VALUES ($1, '\\x00ff0a', '{"z": 1,  "a": "\\u0000"}', now(), '{0.1,NaN,NULL}'), (repeat('é', 3000000), '', NULL, NULL, '{}')`,
      ['\\.\n\\N\t\r\n😀'],
    );
    // Each parent is written with its child, all through the backup.
    const write = () =>
      client.query('WITH p AS (INSERT INTO b_parents DEFAULT VALUES RETURNING id) INSERT INTO a_children TABLE p');
    await write();
    let done = false;
    const backingUp = backUp(at('source'), at('backup'), signal).finally(() => (done = true));
    while (!done) await write();
    await backingUp;
  });
});

afterAll(() => source.stop().finally(folder.remove));

test('any table comes back as it stood at one moment, and later migrations then run on it', async () => {
  // Root can restore for another user.
  const uid = process.geteuid() || 12_345;
  mkdirSync(at('new'));
  chownSync(at('new'), uid, process.getegid());

  expect(await restore(at('backup'), at('new'), options)).toMatchObject({ keptIn: null });
  expect(readdirSync(at('new')).sort()).toEqual(['api-key', 'postgres']);
  expect(statSync(at('new', 'api-key'))).toMatchObject({ uid, mode: 0o100600 });
  const [odd, [counts], [{ id }]] = await inFolder(
    at('new'),
    ODD_ROWS,
    'SELECT parents, (SELECT count(*)::int FROM a_children) AS children FROM later',
    'INSERT INTO b_parents DEFAULT VALUES RETURNING id',
  );
  expect(odd).toEqual(await query(source.url, ODD_ROWS));
  expect(counts.children).toBe(counts.parents);
  expect(counts.parents).toBeGreaterThan(0);
  expect(id).toBeGreaterThan(counts.parents);
});

test('data is replaced only on request, not by a restore that fails, and is then kept as a data folder', async () => {
  await inFolder(at('old'), 'CREATE TABLE old AS SELECT 1 AS n');
  writeFileSync(at('old', 'encryption-key'), 'old');
  await expect(restore(at('backup'), at('old'), options)).rejects.toThrow(/already holds data.*--replace/);

  const failing = { ...options, replace: true, migrations: [FIRST, { ...SECOND, sql: 'SELECT 1/0' }] };
  await expect(restore(at('backup'), at('old'), failing)).rejects.toThrow(/Nothing was restored.*division by zero/);
  expect(readdirSync(at('old')).sort()).toEqual(['encryption-key', 'postgres']);

  const { keptIn } = await restore(at('backup'), at('old'), { ...options, replace: true });
  expect(await inFolder(keptIn, 'TABLE old')).toEqual([[{ n: 1 }]]);
  expect(readFileSync(join(keptIn, 'encryption-key'), 'utf8')).toBe('old');
  expect(existsSync(at('old', 'encryption-key'))).toBe(false);
  expect((await inFolder(at('old'), ODD_ROWS))[0]).toHaveLength(3);
});

test('a folder in use is refused even on request', async () => {
  await expect(restore(at('backup'), at('source'), { ...options, replace: true })).rejects.toThrow(
    `in use by process ${process.pid}`,
  );
});

const resealed = (bytes) => Buffer.concat([bytes, createHash('sha256').update(bytes).digest()]);

test.each(
  [
    ['an empty file', () => '', /not a Muster backup/],
    ['a foreign file', () => 'PGDMP', /not a Muster backup/],
    ['a file cut after its first line', (bytes) => bytes.subarray(0, 16), /cut short or damaged/],
    ['a file without its last byte', (bytes) => bytes.subarray(0, -1), /cut short or damaged/],
    ['a file with one bit wrong', (bytes) => bytes.with(5_000, bytes[5_000] ^ 1), /cut short or damaged/],
    ['a newer format', (bytes) => resealed(bytes.subarray(0, -32).fill('2', 14, 15)), /format 2.*Upgrade Muster/],
    ['a newer database', (bytes) => bytes, /needs migration 1_first .* lacks it/, []],
    ['another history', (bytes) => bytes, /has another of that name/, [{ ...FIRST, sql: '' }]],
  ].map((row) => [...row, options.migrations].slice(0, 4)),
)('%s is refused before anything is touched', async (_case, spoil, message, migrations) => {
  writeFileSync(at('spoilt'), spoil(readFileSync(at('backup'))));
  await expect(restore(at('spoilt'), at('untouched'), { ...options, migrations })).rejects.toThrow(message);
  expect(existsSync(at('untouched'))).toBe(false);
});

test('a backup that is stopped leaves the earlier file of that name, and no other', async () => {
  mkdirSync(at('nightly'));
  writeFileSync(at('nightly', 'backup'), 'earlier');
  await expect(backUp(at('source'), at('nightly', 'backup'), AbortSignal.abort())).rejects.toThrow(/abort/);
  expect(readdirSync(at('nightly'))).toEqual(['backup']);
  expect(readFileSync(at('nightly', 'backup'), 'utf8')).toBe('earlier');
});

test('a folder with no database is not given an empty one to back up', async () => {
  await expect(backUp(at('none'), at('nothing'), signal)).rejects.toThrow(/no database.*MUSTER_DATA_DIR/);
  expect(existsSync(at('none'))).toBe(false);
});

test('rows are read no faster than they are taken', async () => {
  await withSession(source.url, async (client) => {
    let [taken, ahead] = [0, 0];
    const socket = client.connection.stream as unknown as { bytesRead: number };
    for await (const chunk of copyOut(
      client,
      "COPY (SELECT repeat('x', 9999) FROM generate_series(1, 2000)) TO STDOUT",
    )) {
      // Postgres says when it is blocked, which it can be only if this side has stopped reading.
      const blocked =
        "SELECT FROM pg_stat_activity WHERE wait_event = 'ClientWrite' OR (query ~ '^COPY' AND state = 'idle')";
      while (taken === 0 && (await query(source.url, blocked)).length === 0);
      ahead = Math.max(ahead, socket.bytesRead - taken);
      taken += chunk.length;
    }
    expect(taken).toBe(20_000_000);
    expect(ahead).toBeLessThan(5_000_000);
  });
});
