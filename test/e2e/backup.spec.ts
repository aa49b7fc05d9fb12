import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Api, matchesOf, namesOf } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { KEY, muster, scratchFolder } from '../support/muster.js';
import { holdAfter, useWorld } from '../support/world.js';

const folder = scratchFolder();
const file = join(folder.path, 'muster.backup');
const world = useWorld('postgres');
afterAll(folder.remove);

test('a backup made during a run restores into a new folder, where the run finishes and all else is as it was', async () => {
  const old = await world.api.run(anvilRun());
  const sourcePath = `/v1beta/sources/${old.candidates[0].basis[0].citations[0].source_id}`;
  const { held, release } = holdAfter(world, 3);
  const active = await world.api.create(anvilRun({ match_limit: 100 }));
  await held;
  const seen = await world.api.until(active, ({ type }) => /^findall.candidate.(un)?matched/.test(type));

  const backup = await muster(['backup', file], world.env).ended;
  expect(backup).toMatchObject({ code: 0, stdout: expect.stringMatching(/also keep MUSTER_API_KEY/) });
  expect(statSync(file).mode).toBe(0o100600);
  expect(readdirSync(folder.path)).toEqual(['muster.backup']);

  // The settings no longer give the key, so it can only come from the backup.
  const env = { MUSTER_DATA_DIR: join(folder.path, 'new'), MUSTER_API_KEY: '', MUSTER_WEBHOOK_SECRET: '' };
  expect(await muster(['restore', file], env).ended).toMatchObject({ code: 0, stderr: '' });
  const keyIn = ({ MUSTER_DATA_DIR }) => readFileSync(join(MUSTER_DATA_DIR, 'encryption-key'), 'utf8');
  expect(keyIn(env)).toBe(keyIn(world.env as typeof env));

  const server = await world.serve(env);
  const api = new Api(server.url, KEY);
  expect((await api.result(active)).run.status.is_active).toBe(true);
  expect(await api.result(old.findall_id)).toEqual(old);
  expect(await api.events(old.findall_id)).toEqual(await world.api.events(old.findall_id));
  expect(await api.get(sourcePath)).toEqual(await world.api.get(sourcePath));
  const secret = 'SELECT webhook_secret FROM workspaces';
  expect(await queryWorld({ ...world, env }, secret)).toEqual(await queryWorld(world, secret));

  release();
  expect(matchesOf(await api.run(anvilRun()))).toHaveLength(5);
  expect((await api.events(active, seen.event_id)).at(-1)).toMatchObject({ data: { status: { status: 'completed' } } });
  expect(namesOf(matchesOf(await api.result(active)))).toEqual(namesOf(ANVIL_MAKERS));
  await server.stop();
}, 180_000);

test('backup does not put its file in the place of a link', async () => {
  const link = join(folder.path, 'link');
  symlinkSync(file, link);
  expect(await muster(['backup', link], world.env).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Name a plain file/),
  });
});

test('with DATABASE_URL set, backup points to pg_dump', async () => {
  const env = { ...world.env, DATABASE_URL: 'postgresql:///unused' };
  expect(await muster(['backup', file], env).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/DATABASE_URL is set.*pg_dump/),
  });
});
