import { parse } from 'csv-parse/sync';
import { Webhook } from 'standardwebhooks';
import { errorReply } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { MONITORS, namesOf, RUNS } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { anvilRun, EMPLOYEES } from '../support/makers.js';
import { WEBHOOK_SECRET } from '../support/muster.js';
import { until } from '../support/until.js';
import { html, useWeb } from '../support/web.js';
import { addWorkspace } from '../support/workspaces.js';
import { holdAfter } from '../support/world.js';

const price = { input: 100, output: 100 };
const { web, world } = useWeb('postgres', {
  MUSTER_OUTAGE_WAIT_SECONDS: '1',
  MUSTER_PRICES: JSON.stringify({ models: { small: price, medium: price, large: price } }),
});

const firm = (name, product = 'anvils', employees = 10) => ({
  name,
  url: `https://${name.toLowerCase()}.test/`,
  text: `${name} manufactures ${product}.\n\nEmployees: ${employees}`,
});
const upload = (collection, ...documents) =>
  world.api.post(`/v1beta/collections/${collection}/documents`, { documents });
const judged = () =>
  world.model.requests
    .filter(({ name }) => name === 'answer')
    .map((call) => lineOf(call, 'Entity'))
    .sort();

async function monitorOf(run, settings = {}, api = world.api) {
  const { findall_id } = await api.run(anvilRun({ match_limit: 100, ...run }));
  const monitor = await api.post(MONITORS, { findall_id, schedule: '0 0 29 2 *', ...settings });
  const path = `${MONITORS}/${monitor.monitor_id}`;
  return {
    ...monitor,
    path,
    /** Runs it now, and gives its report. */
    async trigger() {
      world.model.requests.length = 0;
      const { findall_id, number } = await api.post(`${path}/trigger`);
      await api.finish(findall_id);
      return api.get(`${path}/runs/${number}`);
    },
    dueSince: (interval) =>
      queryWorld(world, 'UPDATE monitors SET due_at = now() - $1::interval WHERE id = $2', [
        interval,
        monitor.monitor_id,
      ]),
  };
}

describe('what a monitor reports', () => {
  test('a collection that gains three matching records gives exactly those three, then nothing', async () => {
    const receiver = await startReceiver();
    await upload('growing', firm('Acme'), firm('Bolt', 'kayaks'));
    const webhook = { url: receiver.url, event_types: ['monitor.changes', 'monitor.no_changes'] };
    const enrichments = [{ output_schema: EMPLOYEES }];
    const monitor = await monitorOf({ sources: ['growing'], enrichments }, { webhook, metadata: { team: 'sales' } });
    await world.api.delete(`${RUNS}/${monitor.findall_id}`);
    const alias = { ...firm('Acme'), name: 'Acme Ltd', url: 'http://www.acme.test' };
    await upload('growing', firm('Clang', 'anvils', 7), firm('Dent'), firm('Edge'), firm('Fold', 'tents'), alias);

    const first = await monitor.trigger();
    expect(first).toMatchObject({ status: 'completed', new_count: 3, changed: [], scheduled_for: null });
    expect(namesOf(first.new)).toEqual(['Clang', 'Dent', 'Edge']);
    expect(first.new.find(({ name }) => name === 'Clang').output.employees.value).toBe(7);
    expect(new Set(judged())).toEqual(new Set(['Clang', 'Dent', 'Edge', 'Fold']));
    await receiver.count(1);
    expect(await monitor.trigger()).toMatchObject({ status: 'completed', new: [], changed: [] });
    expect(judged()).toEqual([]);

    const sent = (await receiver.count(2)).map(({ body, headers }) =>
      new Webhook(WEBHOOK_SECRET).verify(body, headers),
    );
    receiver.close();
    expect(sent).toMatchObject([
      { type: 'monitor.changes', data: { ...first, metadata: { team: 'sales' }, part: 1, parts: 1 } },
      { type: 'monitor.no_changes', data: { number: 2, new: [] } },
    ]);
    expect((await world.api.get(`${monitor.path}/deliveries`)).deliveries).toHaveLength(2);

    const page = await world.api.get(`${monitor.path}/results?limit=3`);
    const rest = await world.api.get(`${monitor.path}/results?cursor=${page.next_cursor}`);
    expect(namesOf([...page.candidates, ...rest.candidates])).toEqual(['Acme', 'Clang', 'Dent', 'Edge']);
    const rows = parse(await (await world.api.send('GET', `${monitor.path}/export`)).text(), {
      columns: true,
      bom: true,
    });
    expect(rows.find(({ name }) => name === 'Clang')).toMatchObject({
      employees: '7',
      first_reported_at: first.ended_at,
    });
    const latest = await world.api.get(`${monitor.path}/runs?limit=1`);
    const earlier = await world.api.get(`${monitor.path}/runs?cursor=${latest.next_cursor}`);
    expect([...latest.runs, ...earlier.runs].map(({ new_count }) => new_count)).toEqual([0, 3]);
  });

  test('a non-match is judged again when its record changes or grows old, and not otherwise', async () => {
    await upload('stale', firm('Acme'), firm('Bolt', 'kayaks'), firm('Clang', 'tents'), firm('Dent', 'rope'));
    const monitor = await monitorOf({ sources: ['stale'], exclude_list: [{ name: 'Edge' }] });
    await upload('stale', firm('Bolt'), firm('Clang', 'tents'), firm('Edge'));
    expect(namesOf((await monitor.trigger()).new)).toEqual(['Bolt']);
    expect(judged()).toEqual(['Bolt']);

    await world.api.post('/v1beta/collections/stale/documents?filename=news.txt', 'Dent manufactures anvils.');
    await monitor.trigger();
    expect(new Set(judged())).toEqual(new Set(['Dent']));

    await world.api.patch(monitor.path, { stale_after_days: 0 });
    await monitor.trigger();
    expect(judged()).toContain('Clang');
    expect(judged().filter((name) => ['Acme', 'Bolt', 'Edge'].includes(name))).toEqual([]);
  });

  test('recheck gives old values, new values and evidence', async () => {
    await upload('changing', firm('Acme'), firm('Bolt'), firm('Clang'));
    const monitor = await monitorOf(
      { sources: ['changing'], enrichments: [{ output_schema: EMPLOYEES }] },
      { recheck: true },
    );
    const gone = { ...firm('Bolt'), text: 'Bolt does not manufacture anvils.' };
    await upload('changing', firm('Acme', 'anvils', 25), gone, firm('Dent'));

    const report = await monitor.trigger();
    const quoting = (text) => [{ excerpts: [expect.stringContaining(text)] }];
    expect(namesOf(report.new)).toEqual(['Dent']);
    expect(report.changed).toMatchObject([
      {
        name: 'Acme',
        change: 'values_changed',
        changes: [
          { field: 'employees', old_value: 10, new_value: 25, citations: quoting('25'), old_citations: quoting('10') },
        ],
      },
      {
        name: 'Bolt',
        change: 'stopped_matching',
        changes: [{ field: 'anvils', old_verdict: 'met', new_verdict: 'not_met', citations: quoting('does not') }],
      },
    ]);
    expect(namesOf((await world.api.get(`${monitor.path}/results?status=unmatched`)).candidates)).toEqual(['Bolt']);
    expect(await monitor.trigger()).toMatchObject({ new: [], changed: [] });

    await upload('changing', firm('Bolt', 'anvils', 11));
    expect(await monitor.trigger()).toMatchObject({
      new: [],
      changed: [{ change: 'matches_again', candidate_id: report.changed[1].candidate_id }],
    });
  });

  test('an outage during a recheck changes nothing, and is reported as a failure', async () => {
    const receiver = await startReceiver();
    await upload('steady', firm('Acme'));
    const monitor = await monitorOf({ sources: ['steady'] }, { recheck: true, webhook: { url: receiver.url } });
    await monitor.trigger();
    world.answer = () => errorReply(401, 'No.');
    expect(await monitor.trigger()).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('OPENAI_API_KEY'),
      changed: [],
    });
    expect(JSON.parse((await receiver.count(1))[0].body)).toMatchObject({
      type: 'monitor.failed',
      data: { number: 2 },
    });
    receiver.close();
    expect((await world.api.get(`${monitor.path}/results`)).candidates).toHaveLength(1);
  });

  test('on the web, pages are read afresh and a known entity is not new under another spelling', async () => {
    const [acme, bolt] = [web.company('acme.test', 'Acme'), web.company('bolt.test', 'Bolt')];
    web.list('list.test/', [acme, bolt]);
    web.results('list.test/');
    const monitor = await monitorOf({ sources: ['web'] }, { recheck: true });

    web.list('list.test/', [web.link('Acme Ltd', 'acme.test/about'), bolt, web.company('clang.test', 'Clang')]);
    web.sites.pages.set('bolt.test/about', html('About | Bolt', '<p>Bolt does not manufacture anvils.</p>'));
    expect(await monitor.trigger()).toMatchObject({
      new: [{ name: 'Clang' }],
      changed: [{ name: 'Bolt', change: 'stopped_matching' }],
    });
  });

  test('a directory that a recheck reads as evidence is still harvested for newcomers', async () => {
    const entry = (name) => `${name} manufactures anvils.`;
    const link = (name) => entry(web.company(`${name.toLowerCase()}.test`, name, 'things'));
    web.list('list.test/', [link('Acme'), link('Bolt')]);
    web.results('list.test/');
    const monitor = await monitorOf({ sources: ['web'] }, { recheck: true });
    expect(await monitor.trigger()).toMatchObject({ new: [], changed: [] });
    web.list('list.test/', [link('Acme'), link('Bolt'), link('Clang')]);
    expect(await monitor.trigger()).toMatchObject({ new: [{ name: 'Clang' }], changed: [] });
  });

  test('stale non-matches do not use up the patience that a newcomer below them needs', async () => {
    const denier = (number) => ({ ...firm(`Firm${number}`), text: 'It does not manufacture anvils. No anvils, ever.' });
    await upload('crowded', ...Array.from({ length: 52 }, (_, number) => denier(number)));
    const monitor = await monitorOf(
      { sources: ['crowded'], generator: 'base', match_limit: 5 },
      { stale_after_days: 0 },
    );
    await upload('crowded', firm('Zenith'));
    expect(namesOf((await monitor.trigger()).new)).toEqual(['Zenith']);
  });

  test('rechecks that stop matching buy no more new matches than the limit', async () => {
    const names = (prefix) => [...'bcdfghjklm'].map((letter) => `${prefix}${letter}o`);
    await upload('turnover', ...names('Ar').map((name) => firm(name)));
    const monitor = await monitorOf({ sources: ['turnover'] }, { recheck: true, match_limit: 5 });
    const changed = names('Ar').map((name, index) => firm(name, index < 8 ? 'kayaks' : 'anvils'));
    await upload('turnover', ...changed, ...names('Zu').map((name) => firm(name)));
    const report = await monitor.trigger();
    expect([report.new.length, report.changed.length, report.termination_reason]).toEqual([5, 8, 'match_limit_met']);
  });

  test('an enrichment that a run left undone is finished by the next', async () => {
    await upload('unfinished', firm('Acme'));
    world.answer = (call) => (call.input.includes('(employees)') ? errorReply(401, 'No.') : readingModel(call));
    const monitor = await monitorOf({ sources: ['unfinished'], enrichments: [{ output_schema: EMPLOYEES }] });
    world.answer = readingModel;
    expect((await monitor.trigger()).changed).toMatchObject([{ changes: [{ old_value: null, new_value: 10 }] }]);
    await monitor.trigger();
    expect(judged()).toEqual([]);
  });

  test('a monitor of a list watches that list alone', async () => {
    await upload('listed', firm('Acme'), firm('Bolt', 'kayaks'));
    const monitor = await monitorOf({ sources: ['listed'], candidate_list: [{ name: 'Acme' }, { name: 'Bolt' }] });
    await upload('listed', firm('Bolt'), firm('Clang'));
    expect(namesOf((await monitor.trigger()).new)).toEqual(['Bolt']);
    expect(await monitor.trigger()).toMatchObject({ status: 'completed', new: [] });
  });

  test('each run has its own cap, and the next goes on from what it reached', async () => {
    const monitor = await monitorOf({ match_limit: 5 }, { max_cost_usd: 0.000001, match_limit: 50 });
    expect(await monitor.trigger()).toMatchObject({
      termination_reason: 'insufficient_funds',
      usage: { model_calls: 1 },
    });
    await world.api.patch(monitor.path, { max_cost_usd: null });
    expect((await monitor.trigger()).new).toHaveLength(15);
  });

  test('a reference run that is still active is waited for', async () => {
    const { release } = holdAfter(world, 0);
    const findall_id = await world.api.create(anvilRun());
    const { monitor_id } = await world.api.post(MONITORS, { findall_id, schedule: 'monthly' });
    expect(await world.api.refusal('POST', `${MONITORS}/${monitor_id}/trigger`)).toMatch(/^409 .*still active/);
    release();
    await world.api.finish(findall_id);
    expect((await world.api.get(`${MONITORS}/${monitor_id}/results`)).candidates).toHaveLength(5);
    await world.api.delete(`${MONITORS}/${monitor_id}`);
  });
});

describe('the schedule', () => {
  // A scheduled run announces itself to no one, so the history is asked until it shows.
  async function historyOf({ path }, count) {
    let runs;
    await until(async () => (runs = (await world.api.get(`${path}/runs`)).runs).length >= count);
    return runs;
  }

  test('three workers give missed slots one run, and a slot that comes during a run waits for it', async () => {
    const workers = await Promise.all([1, 2].map(() => world.serve({}, '--role', 'worker')));
    const monitors = [];
    for (let count = 0; count < 5; count++) monitors.push(await monitorOf({ match_limit: 5 }));
    const clock = await monitorOf({ match_limit: 5 });
    const { release } = holdAfter(world, 0);
    for (const monitor of monitors) await monitor.dueSince('9 years');
    for (const monitor of monitors) await historyOf(monitor, 1);

    for (const monitor of [...monitors, clock]) await monitor.dueSince('1 minute');
    // A worker that has started this one has passed over the others.
    await historyOf(clock, 1);
    for (const monitor of monitors) expect(await historyOf(monitor, 1)).toMatchObject([{ status: 'running' }]);
    release();

    for (const monitor of monitors) {
      const [second, first] = await historyOf(monitor, 2);
      expect(second.started_at >= first.ended_at).toBe(true);
      await world.api.finish(second.findall_id);
      expect((await world.api.get(monitor.path)).next_runs).toEqual(monitor.next_runs);
      expect((await world.api.get(`${RUNS}?metadata[monitor_id]=${monitor.monitor_id}`)).runs).toHaveLength(2);
    }
    await Promise.all(workers.map((worker) => worker.stop()));
  });

  test('triggers that race start one run', async () => {
    const monitor = await monitorOf({ match_limit: 5 });
    const { release } = holdAfter(world, 0);
    const replies = await Promise.all([1, 2, 3, 4].map(() => world.api.send('POST', `${monitor.path}/trigger`)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
    release();
    await world.api.finish((await replies.find(({ ok }) => ok).json()).findall_id);
  });

  test('a slot with no credit is recorded and reported as a failure', async () => {
    const receiver = await startReceiver();
    const { api, path } = await addWorkspace(world, 'broke');
    const monitor = await monitorOf({ match_limit: 5 }, { webhook: { url: receiver.url } }, api);
    await world.api.patch(path, { credit_usd: 0 });
    await monitor.dueSince('1 second');
    const failure = { findall_id: null, status: 'failed', error: expect.stringContaining('no credit') };
    expect(JSON.parse((await receiver.count(1))[0].body)).toMatchObject({ type: 'monitor.failed', data: failure });
    receiver.close();
    expect(await api.get(monitor.path)).toMatchObject({ next_runs: monitor.next_runs, last_run: failure });
  });

  test('is echoed, changed, paused and resumed', async () => {
    const { path, findall_id, ...monitor } = await monitorOf(
      { match_limit: 5 },
      { schedule: 'every Monday at 9 AM EST' },
    );
    const shown = (times, timeZone) =>
      times.map((time) =>
        new Date(time)
          .toLocaleString('en-GB', { timeZone, weekday: 'short', hour: '2-digit', minute: '2-digit' })
          .replace(',', ''),
      );
    expect(monitor).toMatchObject({ cron_expression: '0 9 * * 1', timezone: 'America/New_York', status: 'active' });
    expect(shown(monitor.next_runs, 'America/New_York')).toEqual(Array(3).fill('Mon 09:00'));

    expect(await world.api.post(`${path}/pause`)).toMatchObject({ status: 'paused', next_runs: [] });
    expect(await world.api.patch(path, { schedule: 'Fridays at noon' })).toMatchObject({
      status: 'paused',
      timezone: 'America/New_York',
    });
    await world.api.patch(path, { timezone: 'Europe/Amsterdam' });
    expect(shown((await world.api.post(`${path}/resume`)).next_runs, 'Europe/Amsterdam')).toEqual(
      Array(3).fill('Fri 12:00'),
    );

    const first = await world.api.get(`${MONITORS}?limit=1`);
    const rest = await world.api.get(`${MONITORS}?cursor=${first.next_cursor}`);
    expect([first, rest].map(({ monitors }) => monitors.some((one) => one.findall_id === findall_id))).toEqual([
      true,
      false,
    ]);

    const refusal = (body) => world.api.refusal('POST', MONITORS, { findall_id, ...body });
    expect(await refusal({ schedule: 'now and then' })).toMatch(
      /^422 schedule: "now" was not understood.*"every 6 hours"/,
    );
    expect(await refusal({ schedule: '* * * * *' })).toMatch(/^422 schedule: .*MUSTER_MONITOR_MIN_INTERVAL_SECONDS/);
    expect(await refusal({ schedule: 'daily', max_cost: 1 })).toMatch(/^422 max_cost: is not a field/);
    const typo = { webhook: { url: web.url('hook.test/'), event_types: ['monitor.change'] } };
    expect(await world.api.refusal('PATCH', path, typo)).toMatch(/^422 webhook.event_types: must hold only/);
    await world.api.delete(path);
    expect(await world.api.refusal('GET', path)).toMatch(/^404/);
  });
});
