import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { startEmbeddedPostgres } from '#embedded';
import { digest, migrate, PACKAGE_ROOT } from '#platform';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { Api, namesOf } from '../support/api.js';
import { query } from '../support/database.js';
import { anvilRun } from '../support/makers.js';
import { KEY, scratchFolder, serve, WEBHOOK_SECRET } from '../support/muster.js';
import { TASKS } from '../support/tasks.js';

// The rows that Muster stored when it had only its first migration, and the replies that it gave for them: a run and a
// task that had ended, and a run with a webhook that no worker had yet taken.
const { tables, replies, queued } = JSON.parse(
  readFileSync(new URL('../fixtures/first-schema.json', import.meta.url), 'utf8'),
);
const FIRST = '20261221000000_init';
/** Names with the keys that they had before their legal forms were known. */
const OLD_KEYS = {
  'UAB Gintaro Kalvė': 'uabgintarokalve',
  '㈲青葉鍛冶': '有青葉鍛冶',
  'Birch Forge Ltd': 'birchforge',
};

const folder = scratchFolder();
let postgres, server, api, receiver;

/** They follow enough other records to fall in a later batch. */
async function storeUnderOldKeys() {
  const others = Array.from({ length: 5_000 }, (_, index) => [`Mill ${index}`, `mill${index}`]);
  const records = [...others, ...Object.entries(OLD_KEYS)];
  await query(
    postgres.url,
    `WITH given AS (SELECT * FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS given (name, key, number)),
     collection AS (INSERT INTO collections (workspace_id, name) VALUES ('default', 'forges') RETURNING id),
     texts AS (
       INSERT INTO sources (id, workspace_id, url, title, text)
       SELECT 'source_' || number, 'default', 'https://forge' || number || '.test/', name, 'It manufactures anvils.' FROM given
     )
     INSERT INTO documents (collection_id, origin, kind, name_key, source_id)
     SELECT id, $3, 'record', key, 'source_' || number FROM given, collection ORDER BY number`,
    [records.map(([name]) => name), records.map(([, key]) => digest(key)), digest('forges.csv')],
  );
  await query(
    postgres.url,
    `INSERT INTO documents (collection_id, origin, kind, name_key, source_id) VALUES ((SELECT id FROM collections WHERE name = 'forges'), $1, 'prose', '', 'source_1')`,
    [digest('Mill 0.txt')],
  );
}

beforeAll(async () => {
  [postgres, receiver] = [await startEmbeddedPostgres(folder.path), await startReceiver()];
  cpSync(join(PACKAGE_ROOT, 'prisma', 'migrations', FIRST), join(folder.path, 'migrations', FIRST), {
    recursive: true,
  });
  await migrate(postgres.url, join(folder.path, 'migrations'));
  for (const [table, rows] of Object.entries(tables)) {
    const json = JSON.stringify(rows).replace(/http:[^"]*\/hook/g, receiver.url);
    await query(postgres.url, `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [json]);
  }
  await query(
    postgres.url,
    `SELECT setval(oid, 1000) FROM pg_class WHERE relkind = 'S';
     UPDATE runs SET deadline = now() + interval '1 hour' WHERE deadline IS NOT NULL`,
  );
  await storeUnderOldKeys();

  server = await serve({ MUSTER_DATA_DIR: folder.path, MUSTER_ALLOW_HOSTS: '127.0.0.1' });
  api = new Api(server.url, KEY);
});

afterAll(async () => {
  receiver.close();
  await server.stop();
  await postgres.stop();
  folder.remove();
});

test('what had ended reads as it did, with its old calls unpriced', async () => {
  const result = await api.result(replies.result.findall_id);
  expect(result).toMatchObject(replies.result);
  expect(result.run.usage).toMatchObject({ cost_usd: null, unpriced: [expect.any(String)] });
  expect(await api.events(result.findall_id)).toEqual(replies.events);
  expect(await api.get(`${TASKS}/${replies.task.run.run_id}/result`)).toMatchObject(replies.task);
});

test('what was owed is done, and signed with the old secret', async () => {
  expect(namesOf((await api.finish(queued)).matched_candidates)).toEqual(['Alder Forge']);
  const sent = (await receiver.count(3)).map(
    ({ body, headers }) => new Webhook(WEBHOOK_SECRET).verify(body, headers).type,
  );
  expect(sent.sort()).toEqual(['findall.run.completed', 'findall.run.queued', 'findall.run.running']);
});

test("the old key is the operator's, and old citations are safe from retention", async () => {
  const { keys } = await api.get('/v1beta/workspaces/current/keys');
  expect(keys.map(({ scope }) => scope)).toEqual(['admin', 'admin']);
  const cited = await query(postgres.url, 'SELECT run_id, source_id FROM citations');
  const { source_id } = replies.task.output.basis[0].citations[0];
  for (const run_id of [replies.result.findall_id, replies.task.run.run_id])
    expect(cited).toContainEqual({ run_id, source_id });
});

test("a record stored under an older name key is still its entity's own, by its full name or its short one", async () => {
  for (const names of [Object.keys(OLD_KEYS), ['Gintaro Kalvė', '青葉鍛冶', 'Birch Forge']]) {
    const result = await api.run(anvilRun({ sources: ['forges'], candidate_list: names.map((name) => ({ name })) }));
    expect(namesOf(result.matched_candidates)).toEqual(names.toSorted());
  }
  expect(await query(postgres.url, 'SELECT name FROM collections WHERE has_stale_keys')).toEqual([]);
});

test('files stored without their names are listed, and an upload of the same name replaces one', async () => {
  const filesOf = async (name) => (await api.get(`/v1beta/collections/${name}/files`)).files;
  const documents = 5_000 + Object.keys(OLD_KEYS).length;
  expect(await filesOf('makers')).toEqual([]);
  expect(await filesOf('forges')).toMatchObject([
    { filename: null, documents, first_document: 'Mill 0' },
    { filename: 'Mill 0.txt', documents: 1 },
  ]);
  const reply = await api.post('/v1beta/collections/forges/documents?filename=forges.csv', 'name\nAcme');
  expect(reply).toMatchObject({ removed: documents, added: 1 });
  expect(await filesOf('forges')).toMatchObject([{ filename: 'forges.csv', documents: 1 }, { documents: 1 }]);
});
