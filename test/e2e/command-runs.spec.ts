import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { errorReply } from '../stand-ins/model-server.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { matchesOf, namesOf, RUNS } from '../support/api.js';
import { anvilRun, EMPLOYEES, NORWEGIAN_ANVIL_MAKERS } from '../support/makers.js';
import { KEY, muster, scratchFolder } from '../support/muster.js';
import { until } from '../support/until.js';
import { holdAfter, useWorld } from '../support/world.js';

const PRICE = { input: 1000, output: 1000 };
const world = useWorld('postgres', () => ({
  MUSTER_PRICES: JSON.stringify({ models: { small: PRICE, medium: PRICE, large: PRICE } }),
}));

let folder;
beforeAll(() => (folder = scratchFolder()));
afterAll(() => folder.remove());

const WITHOUT_SERVER = `--import=${new URL('../support/without-server.mjs', import.meta.url)}`;
const AS_TERMINAL = `--import=data:text/javascript,${encodeURIComponent(
  'for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 70 });',
)}`;
const FIND = ['find', anvilRun().objective, '--in', 'makers'];

/** The command on another machine, which knows the server only by its settings. */
function start(args, env = {}) {
  const settings = { MUSTER_DATA_DIR: join(folder.path, 'data'), MUSTER_URL: world.server.url, MUSTER_API_KEY: KEY };
  return muster(args, { ...settings, ...env }, folder.path);
}

async function succeed(args, env = {}) {
  const ended = await start(args, env).ended;
  if (ended.code !== 0) throw new Error(`muster ${args.join(' ')} ended with ${ended.code}:\n${ended.stderr}`);
  return ended;
}

const json = async (...args) => JSON.parse((await succeed([...args, '--json'])).stdout);
const idIn = (stderr) => /^Run: +(\S+)$/m.exec(stderr)[1];
const numbered = (stdout) => stdout.match(/(?<=^\d+\. ).*?(?= {2})/gm) ?? [];

test('serve never prints a secret from a setting', () => {
  expect(world.server.output.stdout).toMatch(/Judge +small, medium, large/);
  expect(world.server.output.stdout).not.toMatch(new RegExp(`${KEY}|whsec_|model-key`));
});

test("help, the version and a running server's commands import none of the server's libraries", async () => {
  const env = { NODE_OPTIONS: WITHOUT_SERVER };
  expect((await succeed(['--help'], env)).stdout).toMatch(/Examples:[^]*Exit codes:/);
  expect((await succeed(['--version'], env)).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  await succeed(['runs', 'list'], { ...world.env, ...env, MUSTER_URL: '' });
  const served = await start(['serve'], { ...env, MUSTER_DATA_DIR: join(folder.path, 'served') }).ended;
  expect(served.stderr).toContain('Imported ');
});

test('find takes conditions, fields, a tier and runs to exclude, and pipes nothing but the matches', async () => {
  const [seen, ...others] = NORWEGIAN_ANVIL_MAKERS;
  const earlier = await world.api.run(anvilRun({ candidate_list: [{ name: seen.name, url: seen.url }] }));
  const { stdout, stderr } = await succeed(
    [
      ...[...FIND, '--tier', 'pro', '--exclude-run', earlier.findall_id, '--enrich', 'employees:integer=Employees'],
      ...['--condition', 'Company must manufacture anvils.', '--condition', 'home=Must be headquartered in Norway.'],
    ],
    { NODE_OPTIONS: WITHOUT_SERVER },
  );
  expect(numbered(stdout).sort()).toEqual(namesOf(others));
  expect(stdout).toMatch(/^1\. .*\n {3}manufacture_anvils \(\w+ confidence\)\n.*\n {3}home /);
  for (const { employees } of others) expect(stdout).toContain(`   employees: ${employees} (`);
  expect(stderr).toMatch(/^Finding: {2}companies$/m);
  expect(stdout + stderr).not.toContain('\x1b');

  const { run } = await world.api.result(idIn(stderr));
  expect(run.generator).toBe('pro');
  expect(Number(/^Cost: +\$([\d.]+)/m.exec(stderr)[1])).toBeCloseTo(run.usage.cost_usd, 1);
});

test('a run stops at --max-cost, and is then raised, extended, listed, exported and deleted', async () => {
  const { usage: draft } = await world.api.post('/v1beta/findall/ingest', { objective: anvilRun().objective });
  const { findall_id: id, run } = await json(...FIND, '--limit', '5', '--max-cost', String(draft.cost_usd + 0.01));
  expect(run.status.termination_reason).toBe('insufficient_funds');
  expect(matchesOf(await json('runs', 'budget', id, 'none'))).toHaveLength(5);
  expect(numbered((await succeed(['runs', 'extend', id, '2'])).stdout)).toHaveLength(7);
  expect((await succeed(['runs', 'list', '--limit', '1'])).stdout).toMatch(new RegExp(`${id} .* completed +7 +\\$`));

  const { stdout } = await succeed(['runs', 'export', id, '--format', 'jsonl']);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).match_status),
  ).toEqual(Array(7).fill('matched'));
  await succeed(['runs', 'delete', id]);
  expect((await world.api.send('GET', `${RUNS}/${id}`)).status).toBe(404);
});

test('a run whose draft alone spends its cap is not left waiting for review', async () => {
  const { stderr, code } = await start([...FIND, '--max-cost', '0.01']).ended;
  expect([stderr, code]).toEqual([expect.stringContaining('has spent its max_cost_usd'), 1]);
  expect((await world.api.result(idIn(stderr))).run.status.is_active).toBe(false);
});

test('on a terminal, find shows its progress and a table, and Ctrl-C cancels the run', async () => {
  holdAfter(world, 2);
  const command = start(FIND, { NODE_OPTIONS: AS_TERMINAL });
  await until(() => /2 matches · 2 of \d+ judged · \$(?!0\.00 )[\d.]+ so far/.test(command.output.stderr));
  const { stdout, stderr, code } = await command.stop('SIGINT');
  expect([stderr, code]).toEqual([expect.stringMatching(/2 matches among.*cancelled/), 130]);
  expect(stdout).toContain('\x1b[32m✓');
  const lines = stripVTControlCharacters(stdout).split('\n');
  expect(lines.filter((line) => /^ +\d+ {2}\w/.test(line))).toHaveLength(2);
  expect(lines.filter((line) => line.length > 70)).toEqual([]);
});

test.each([
  ['--json', (stdout) => matchesOf(JSON.parse(stdout))],
  ['--csv', (stdout) => stdout.match(/,matched,/g)],
])('Ctrl-C prints what was found with %s', async (format, matchesIn) => {
  const { held } = holdAfter(world, 2);
  const command = start([...FIND, format]);
  await held;
  await until(async () => (await world.api.get(RUNS)).runs[0].status.metrics.matched_candidates_count === 2);
  const { stdout, code } = await command.stop('SIGINT');
  expect([matchesIn(stdout).length, code]).toEqual([2, 130]);
});

test('showing a run or leaving its watch lets it go on, and cancelling it ends a watch with code 3', async () => {
  holdAfter(world, 1);
  const id = await world.api.create(anvilRun());
  const [leaving, staying] = [start(['runs', 'watch', id]), start(['runs', 'watch', id])];
  await Promise.all([leaving, staying].map((watch) => watch.printed(/^1\. /)));
  expect((await leaving.stop('SIGINT')).code).toBe(130);
  expect((await succeed(['runs', 'show', id])).stderr).toMatch(/1 match among.*The run is running/);
  expect((await succeed(['runs', 'cancel', id])).stdout).toContain('The run was cancelled.');
  expect((await staying.ended).code).toBe(3);
});

test('a run that waits for the model says why: on the line of progress, once in a pipe, and in show and list', async () => {
  world.answer = (call) => (call.name === 'answer' ? errorReply(401, 'Key \x1b[2Jrevoked.') : readingModel(call));
  const id = await world.api.create(anvilRun());
  const [piped, onTerminal] = [{}, { NODE_OPTIONS: AS_TERMINAL }].map((env) => start(['runs', 'watch', id], env));
  await until(() => /waiting, next try in \d+ s · .*refused access/.test(onTerminal.output.stderr));
  await until(() => piped.output.stderr.includes('Waiting:'));
  const [shown, listed] = await Promise.all([succeed(['runs', 'show', id]), succeed(['runs', 'list'])]);
  expect(shown.stderr).toMatch(/The run is waiting, since .*\nWaiting: .*Check OPENAI_API_KEY/);
  expect(listed.stdout).toMatch(new RegExp(`${id} .* running \\(waiting\\)`));

  world.answer = readingModel;
  const [{ stdout, stderr, code }] = await Promise.all([piped.ended, onTerminal.ended]);
  expect([numbered(stdout).length, code]).toEqual([5, 0]);
  expect(stderr.match(/^(Waiting|The wait).*/gm)).toEqual([
    expect.stringMatching(/refused access.*Check OPENAI_API_KEY/),
    'The wait is over.',
  ]);
  expect(stderr + onTerminal.output.stderr).not.toContain('\x1b[2J');
});

test('a find that fails in its draft names the command that takes it to its end, which then has nothing to retry', async () => {
  world.answer = () => errorReply(401, 'Key revoked.');
  const failed = await start([...FIND, '--limit', '5']).ended;
  expect(failed.code).toBe(1);
  const next = /^Next: +muster (runs resume \S+)$/m.exec(failed.stderr)[1].split(' ');

  world.answer = readingModel;
  expect(numbered((await succeed(next)).stdout)).toHaveLength(5);
  const { stderr, code } = await start(next).ended;
  expect([stderr, code]).toEqual([expect.stringContaining('nothing to try again'), 1]);
});

test('failed lookups are counted, and resume fills their cells', async () => {
  const { findall_id: id } = await world.api.run(anvilRun());
  world.answer = () => errorReply(400, 'Filtered', { code: 'content_filter' });
  await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
  expect((await succeed(['runs', 'watch', id])).stderr).toMatch(
    /looked up.* \(5 times\)\n[^]*Next: +muster runs resume/,
  );

  world.answer = readingModel;
  const { stdout, stderr } = await succeed(['runs', 'resume', id]);
  expect(stdout.match(/employees: \d+/g)).toHaveLength(5);
  expect(stderr).not.toMatch(/warning|runs resume/);
});

test('collections are added to, listed and deleted', async () => {
  mkdirSync(join(folder.path, 'notes'));
  writeFileSync(join(folder.path, 'notes/wren.md'), 'Wren makes anvils.');
  writeFileSync(join(folder.path, 'firms.csv'), 'Company,About\nSwift,Kayaks.\nTern,Lanterns.');
  expect(await json('collections', 'add', 'firms', 'notes', 'firms.csv')).toMatchObject({ documents: 3 });
  writeFileSync(join(folder.path, 'firms.csv'), 'Company,About\nSwift,Kayaks.\nTern,Anvils.');
  const again = await succeed(['collections', 'add', 'firms', 'firms.csv']);
  expect(again.stdout).toContain('1 removed, 1 added, 1 unchanged');
  expect((await succeed(['collections', 'files', 'firms'])).stdout).toMatch(/^firms.csv +\d{4}-.* 2 +0 +Swift$/m);
  expect(await json('collections', 'delete', 'firms', '--file', 'notes/wren.md')).toMatchObject({ documents: 1 });
  expect((await succeed(['collections', 'list'])).stdout).toMatch(/^firms +2 +yes$/m);
  expect(await json('collections', 'delete', 'firms')).toMatchObject({ documents: 2 });
});

test('a monitor is made from a run, and a trigger prints only what is new', async () => {
  const first = await world.api.run(anvilRun());
  const { stdout } = await succeed(['monitors', 'create', first.findall_id, 'every', 'Monday', 'at', '9', 'AM', 'EST']);
  expect(stdout).toContain('0 9 * * 1 in America/New_York');
  const [id] = /monitor_\w+/.exec(stdout);
  const names = numbered((await succeed(['monitors', 'trigger', id])).stdout);
  expect(new Set([...names, ...namesOf(matchesOf(first))]).size).toBe(10);
  expect((await succeed(['monitors', 'history', id])).stdout).toMatch(/^1 .*5 new, 0 changed/m);
});

test("a workspace's key works through --url and --key until it is revoked, and is never kept", async () => {
  expect(await json('workspaces', 'create', 'sales', '--credit', '$5')).toMatchObject({ credit_usd: 5 });
  const { stdout, stderr } = await succeed(['keys', 'create', 'crm', '--workspace', 'sales']);
  const flags = ['--url', `${world.server.url}/`, '--key', stdout.trim()];
  expect((await succeed(['workspaces', 'list', ...flags], { MUSTER_URL: '' })).stdout).toMatch(
    /^NAME.*\nsales +\$5\.00.*\n$/,
  );

  await succeed(['keys', 'revoke', /key_\w+/.exec(stderr)[0], '--workspace', 'sales']);
  const refused = await start(['runs', 'list', ...flags]).ended;
  expect([refused.stderr, refused.code]).toEqual([expect.stringContaining('refused the key'), 1]);
  expect(existsSync(join(folder.path, 'data'))).toBe(false);
});

test('a --key goes to no server that was not named, and the generated key to none but its own', async () => {
  const unnamed = await start(['runs', 'list', '--key', KEY], { ...world.env, MUSTER_URL: '' }).ended;
  expect([unnamed.stderr, unnamed.code]).toEqual([expect.stringContaining('Add --url'), 1]);
  const keyless = await start(['runs', 'list'], { MUSTER_API_KEY: '' }).ended;
  expect([keyless.stderr, keyless.code]).toEqual([expect.stringContaining('needs a key'), 1]);
});
