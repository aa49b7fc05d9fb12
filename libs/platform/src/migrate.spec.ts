import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { type EmbeddedPostgres, startEmbeddedPostgres } from '#embedded';
import { query } from '../../../test/support/database.js';
import { migrate } from './migrate.js';

const FIRST = 'CREATE TABLE a (n int);\nINSERT INTO a VALUES (1);\n';
const SECOND = 'INSERT INTO a VALUES (2);\n';

const scratch = mkdtempSync(join(tmpdir(), 'muster-migrate-'));
let postgres: EmbeddedPostgres;
let databases = 0;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(scratch);
});

afterAll(async () => {
  await postgres.stop();
  rmSync(scratch, { recursive: true });
});

async function newDatabase(options = ''): Promise<string> {
  const name = `db${++databases}`;
  await query(postgres.url, `CREATE DATABASE ${name} ${options}`);
  return new URL(name, postgres.url).href;
}

function folderOf(...scripts: string[]): string {
  const folder = mkdtempSync(join(scratch, 'migrations-'));
  writeFileSync(join(folder, 'migration_lock.toml'), '');
  scripts.forEach((sql, index) => {
    mkdirSync(join(folder, `${index}_step`));
    writeFileSync(join(folder, `${index}_step`, 'migration.sql'), sql);
  });
  return folder;
}

test("Muster's own migrations are found and apply", async () => {
  const url = await newDatabase();
  await migrate(url);
  expect(await query(url, 'TABLE _prisma_migrations')).not.toEqual([]);
});

test('each migration runs once, however many processes start together, and is recorded as Prisma would', async () => {
  const url = await newDatabase();
  await Promise.all([1, 2, 3].map(() => migrate(url, folderOf(FIRST))));
  await Promise.all([1, 2, 3].map(() => migrate(url, folderOf(FIRST, SECOND))));

  expect(await query(url, 'TABLE a')).toEqual([{ n: 1 }, { n: 2 }]);
  expect(await query(url, 'SELECT * FROM _prisma_migrations ORDER BY started_at')).toMatchObject(
    [FIRST, SECOND].map((sql, index) => ({
      migration_name: `${index}_step`,
      checksum: createHash('sha256').update(sql).digest('hex'),
      finished_at: expect.anything(),
      applied_steps_count: 1,
    })),
  );
});

test('a failed migration leaves no trace and can be tried again', async () => {
  const url = await newDatabase();
  await expect(migrate(url, folderOf(FIRST, `${SECOND} SELECT 1/0;`))).rejects.toThrow(/1_step .*division by zero/);
  await migrate(url, folderOf(FIRST, SECOND));
  expect(await query(url, 'TABLE a')).toEqual([{ n: 1 }, { n: 2 }]);
});

test('a history that is newer, edited or unfinished is refused', async () => {
  const url = await newDatabase();
  await migrate(url, folderOf(FIRST, SECOND));
  await expect(migrate(url, folderOf(FIRST))).rejects.toThrow(/1_step.*does not know/);
  await expect(migrate(url, folderOf(FIRST, 'SELECT 1;'))).rejects.toThrow('1_step has changed');
  await query(url, 'UPDATE _prisma_migrations SET finished_at = NULL');
  await expect(migrate(url, folderOf(FIRST, SECOND))).rejects.toThrow('0_step was left unfinished');
});

test('line endings may change in either direction', async () => {
  const url = await newDatabase();
  const crlf = (sql: string) => sql.replaceAll('\n', '\r\n');
  await migrate(url, folderOf(FIRST, crlf(SECOND)));
  await expect(migrate(url, folderOf(crlf(FIRST), SECOND))).resolves.toBeUndefined();
});

test('a database that is not UTF-8 is refused', async () => {
  const url = await newDatabase("TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE 'C'");
  await expect(migrate(url)).rejects.toThrow(/SQL_ASCII.*UTF8/);
});

test.each([
  ['a wrong password', 'postgresql://muster:s3cret@HOST/postgres', 'password authentication failed'],
  ['an unescaped character', 'postgresql://muster:s3cret#@HOST/postgres', 'percent-encoded'],
  ['another scheme', 'mysql://muster:s3cret@HOST/postgres', 'must look like'],
])('%s in DATABASE_URL is explained without the password', async (_, url, explanation) => {
  const error = await migrate(url.replace('HOST', new URL(postgres.url).host)).catch((thrown: unknown) => thrown);
  expect(String(error)).toContain(explanation);
  expect(String(error)).toContain('DATABASE_URL');
  expect(inspect(error)).not.toContain('s3cret');
});
