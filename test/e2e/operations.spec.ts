import { errorReply } from '../stand-ins/model-server.js';
import { Api, matchesOf, RUNS } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { anvilRun } from '../support/makers.js';
import { until } from '../support/until.js';
import { html, useWeb } from '../support/web.js';
import { addKey } from '../support/workspaces.js';
import { holdAfter } from '../support/world.js';

const { web, world } = useWeb('postgres', { MUSTER_LOG_LEVEL: 'info', MUSTER_WORKER_CONCURRENCY: '2' });

/** The first line of a server's log that has these fields. No event marks a line's arrival, but a request gives it time. */
async function logged(server, fields) {
  for (; ; await world.api.get('/health')) {
    const lines = server.output.stderr
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    const found = lines.find((line) => Object.entries(fields).every(([name, value]) => line[name] === value));
    if (found) return found;
  }
}

test("any API serves the metrics of every process, to a read key of the operator's", async () => {
  const { held, release } = holdAfter(world, 2);
  const id = await world.api.create(anvilRun({ match_limit: 10 }));
  await held;
  const stream = await world.api.send('GET', `${RUNS}/${id}/events`);
  const other = await world.serve({}, '--role', 'api');
  const scraper = new Api(other.url, (await addKey(world.api, 'read')).api.key);

  const wanted = [
    /^muster_queue_depth\{queue="steps"\} [1-9]/m,
    /^muster_steps\{state="claimed"\} 2$/m,
    /^muster_runs\{status="running"\} 1$/m,
    /^muster_processes\{role="api"\} 2$/m,
    /^muster_processes\{role="worker"\} 1$/m,
    /^muster_open_streams\{process="api@.*"\} 1$/m,
    /^muster_step_seconds_count\{(?=.*kind="evaluate")(?=.*process="worker@).*\} 2$/m,
    /^muster_provider_seconds_count\{(?=.*model="medium")(?=.*outcome="ok").*\} 3$/m,
    /^muster_tokens_total\{(?=.*model="medium")(?=.*type="input").*\} [1-9]/m,
    /^muster_requests_total\{(?=.*route="\/v1beta\/findall\/runs")(?=.*status="200").*\} 1$/m,
  ];
  // The others report every few seconds, and a worker's report has no event.
  let text;
  await until(async () => {
    text = await (await scraper.send('GET', '/metrics')).text();
    return wanted.slice(5).every((pattern) => pattern.test(text));
  });
  expect(wanted.filter((pattern) => !pattern.test(text))).toEqual([]);

  await other.stop();
  release();
  await stream.text();
  const response = await world.api.send('GET', '/metrics');
  expect(response.headers.get('content-type')).toMatch(/^text\/plain; version=0.0.4/);
  expect(await response.text()).toMatch(/^muster_processes\{role="api"\} 1$/m);
});

test("the log is JSON, and an error's ref_id leads to its run", async () => {
  world.answer = () => errorReply(401, 'No.', { code: 'invalid_api_key' });
  const { findall_id: run_id, run } = await world.api.run(anvilRun());
  expect(await logged(world.server, { ref_id: run.error.ref_id })).toMatchObject({ run_id, cause: run.error.message });

  const { error } = await (await world.api.send('POST', `${RUNS}/${run_id}/cancel`)).json();
  expect(await logged(world.server, { ref_id: error.ref_id })).toMatchObject({
    run_id,
    status: 409,
    workspace_id: 'default',
  });
});

test('retention deletes old runs and pages, and keeps whatever a remaining run cites or still owes', async () => {
  web.list('list.test/', [web.company('acme.test', 'Acme')]);
  web.sites.pages.set('noise.test/', html('Weather', '<p>It may rain.</p>'));
  web.results('list.test/');
  await world.api.post('/v1beta/parse', { content: web.url('noise.test/'), keys: ['forecast'] });
  const [old, kept] = [await world.api.run(anvilRun()), await web.run()];
  const webhook = { url: web.url('nowhere.test/'), event_types: ['findall.run.completed'] };
  const owing = await world.api.run(anvilRun({ webhook }));
  const { release } = holdAfter(world, 0);
  const active = await world.api.create(anvilRun());

  const count = async (rows) => (await queryWorld(world, `SELECT count(*)::int FROM ${rows}`))[0].count;
  expect(await count("sources WHERE title = 'Weather'")).toBe(1);
  await queryWorld(
    world,
    `UPDATE runs SET modified_at = now() - interval '11 days' WHERE id <> '${kept.findall_id}';
     UPDATE pages SET fetched_at = now() - interval '6 days';
     UPDATE sources SET created_at = now() - interval '6 days'`,
  );
  const sweep = async (env) => {
    const worker = await world.serve(env, '--role', 'worker');
    return logged(worker, { msg: 'Old data was deleted' }).finally(() => worker.stop('SIGKILL'));
  };
  const lenient = { MUSTER_RUN_RETENTION_DAYS: '12', MUSTER_PAGE_RETENTION_DAYS: '7' };
  expect(await sweep(lenient)).toMatchObject({ runs: 0, pages: 0, sources: 0 });
  await sweep({ MUSTER_RUN_RETENTION_DAYS: '10', MUSTER_PAGE_RETENTION_DAYS: '5' });

  expect(await world.api.refusal('GET', `${RUNS}/${old.findall_id}`)).toMatch(/^404/);
  for (const id of [owing.findall_id, active]) await world.api.get(`${RUNS}/${id}`);
  expect([await count('pages'), await count("sources WHERE title = 'Weather'"), await count('documents')]).toEqual([
    0, 0, 60,
  ]);
  expect(await world.api.result(kept.findall_id)).toEqual(kept);
  const [{ source_id, excerpts }] = matchesOf(kept)[0].basis[0].citations;
  expect((await world.api.get(`/v1beta/sources/${source_id}`)).text).toContain(excerpts[0]);
  release();
});
