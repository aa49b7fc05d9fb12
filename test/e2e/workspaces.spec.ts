import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { EventSource } from 'eventsource';
import { Webhook } from 'standardwebhooks';
import { startSites } from '../stand-ins/sites.js';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { Api, RUNS } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { anvilRun } from '../support/makers.js';
import { KEY, WEBHOOK_SECRET } from '../support/muster.js';
import { addKey, addWorkspace, WORKSPACES } from '../support/workspaces.js';
import { holdAfter, useWorld } from '../support/world.js';

const APP = 'https://app.test';
const world = useWorld('postgres', () => ({ MUSTER_CORS_ORIGINS: `${APP}/`, MUSTER_LOG_LEVEL: 'info' }));
const TOKENS = '/v1beta/tokens';

describe('keys', () => {
  test('a key is shown once, and only its hash is stored', async () => {
    const { api, key_id } = await addKey(world.api, 'write');
    const rows = await queryWorld(world, 'SELECT * FROM api_keys');
    expect(rows.find(({ id }) => id === key_id).hash).toBe(createHash('sha256').update(api.key).digest('hex'));
    const { keys } = await world.api.get(`${WORKSPACES}/current/keys`);
    expect(keys.map(({ name, scope }) => [name, scope])).toEqual([
      ['first', 'admin'],
      ['write', 'write'],
    ]);
    for (const key of [KEY, api.key]) expect(JSON.stringify([rows, keys])).not.toContain(key);
  });

  test('a key also works as a bearer token', async () => {
    const response = await fetch(`${world.api.url}/v1beta/collections`, {
      headers: { authorization: `Bearer ${KEY}` },
    });
    expect(response.status).toBe(200);
  });

  test('revoking a key ends its requests, its tokens and its open streams', async () => {
    const { api, revoke } = await addKey(world.api, 'write');
    const { release } = holdAfter(world, 0);
    const id = await api.create(anvilRun());
    const { token } = await api.post(TOKENS, { findall_id: id });
    const stream = await api.send('GET', `${RUNS}/${id}/events`);

    expect((await revoke()).revoked_at).toEqual(expect.any(String));
    expect(await api.refusal('GET', `${RUNS}/${id}`)).toMatch(/^401 .*revoked/);
    expect((await fetch(`${api.url}${RUNS}/${id}?token=${token}`)).status).toBe(401);
    await expect(stream.text()).rejects.toThrow();
    release();
    expect((await world.api.finish(id)).matched_candidates).toHaveLength(5);
  });

  test("the operator's last admin key cannot be revoked", async () => {
    const { keys } = await world.api.get(`${WORKSPACES}/current/keys`);
    const path = `${WORKSPACES}/current/keys/${keys[0].key_id}`;
    expect(await world.api.refusal('DELETE', path)).toMatch(/^409 .*last admin key/);
  });
});

describe('workspaces', () => {
  test('only the operator creates one, sets its limits or deletes it', async () => {
    const { api, path } = await addWorkspace(world, 'sales', { max_streams: 3 });
    expect(await api.refusal('POST', WORKSPACES, { workspace_id: 'mine' })).toMatch(/^403 .*"default"/);
    expect(await api.refusal('PATCH', path, { max_streams: null })).toMatch(/^403/);
    expect(await api.refusal('DELETE', path)).toMatch(/^403/);
    expect(await world.api.patch(path, { max_active_runs: 2 })).toMatchObject({ max_active_runs: 2, max_streams: 3 });
    expect(await world.api.patch(path, { max_streams: null })).toMatchObject({ max_active_runs: 2, max_streams: null });

    const { release } = holdAfter(world, 0);
    const id = await api.create(anvilRun());
    expect(await world.api.refusal('DELETE', path)).toMatch(/^409 .*active runs/);
    release();
    await api.finish(id);
    await world.api.delete(path);
    expect(await api.refusal('GET', `${RUNS}/${id}`)).toMatch(/^401/);
    expect(await queryWorld(world, "SELECT FROM sources WHERE workspace_id = 'sales'")).toEqual([]);
  });

  test.each([
    ['POST', '', { workspace_id: 'default' }, /^409 .*already exists/],
    ['POST', '', { workspace_id: 'current' }, /^422 workspace_id: .*reserved/],
    ['POST', '', { workspace_id: 'Two Words' }, /^422 workspace_id: must be/],
    ['POST', '', { workspace_id: 'typo', credit: 5 }, /^422 credit: is not a field/],
    ['PATCH', '/default', { credit_usd: -1 }, /^422 credit_usd: must be a number of dollars/],
    ['PATCH', '/default', { add_credit_usd: 1 }, /^422 add_credit_usd: the credit is unlimited/],
    ['DELETE', '/default', undefined, /^409 .*cannot be deleted/],
    ['POST', '/default/keys', { name: 'typo', scopes: ['read'] }, /^422 scopes: is not a field/],
    ['POST', '/default/webhook-secret', {}, /^409 .*MUSTER_WEBHOOK_SECRET/],
  ])('%s %s %j is refused', async (method, path, body, expected) => {
    expect(await world.api.refusal(method, WORKSPACES + path, body)).toMatch(expected);
  });

  test('each has its own page cache', async () => {
    const sites = await startSites();
    sites.pages.set('intranet/', '<title>Staff</title><p>Employees: 12</p>');
    const { api } = await addWorkspace(world, 'outsiders');
    const parse = (caller) =>
      caller.send('POST', '/v1beta/parse', { content: sites.url('intranet/'), keys: ['employees'] });
    const { basis } = await (await parse(world.api)).json();
    sites.pages.delete('intranet/');
    const statuses = [(await parse(world.api)).status, (await parse(api)).status];
    await sites.close();
    expect(statuses).toEqual([200, 422]);
    expect(await api.refusal('GET', `/v1beta/sources/${basis[0].citations[0].source_id}`)).toMatch(/^404/);
  });

  test('each signs with its own secret, and with the former one while a rotation lasts', async () => {
    const { api, path, secret: first } = await addWorkspace(world, 'hooks');
    const receiver = await startReceiver();
    const rotate = async (body) => (await api.post(`${path}/webhook-secret`, body)).webhook_secret;
    const accepted = async (...secrets) => {
      const count = receiver.received.length + 1;
      await api.create(anvilRun({ webhook: { url: receiver.url, event_types: ['findall.run.completed'] } }));
      const { body, headers } = (await receiver.count(count)).at(-1);
      const verdicts = await Promise.allSettled(secrets.map(async (key) => new Webhook(key).verify(body, headers)));
      return verdicts.map(({ status }) => status === 'fulfilled');
    };
    expect(await accepted(first, WEBHOOK_SECRET)).toEqual([true, false]);
    const second = await rotate();
    expect(await accepted(first, second)).toEqual([true, true]);
    const third = await rotate({ overlap_seconds: 0 });
    expect(await accepted(first, second, third)).toEqual([false, false, true]);
    receiver.close();
  });
});

describe('a browser', () => {
  test('follows a run with an EventSource and a token, which reaches no log', async () => {
    const id = await world.api.create(anvilRun());
    const { token } = await world.api.post(TOKENS, { findall_id: id });
    const source = new EventSource(`${world.api.url}${RUNS}/${id}/events?token=${token}`);
    await once(source, 'findall.candidate.matched');
    source.close();

    const { error } = await (await fetch(`${world.api.url}/v1beta/nothing?token=${token}`)).json();
    await world.api.finish(id);
    expect(world.server.output.stderr).toContain(error.ref_id);
    for (const secret of [token, KEY]) expect(world.server.output.stderr).not.toContain(secret);
  });

  test('loses its stream when the token expires', async () => {
    const { release } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    const { token } = await world.api.post(TOKENS, { findall_id: id, expires_in: 3 });
    const url = `${world.api.url}${RUNS}/${id}/events?token=${token}`;
    await expect((await fetch(url)).text()).rejects.toThrow();
    expect((await fetch(url)).status).toBe(401);
    release();
  });

  test('may read replies, refusals and streams from a listed origin only', async () => {
    const { findall_id: id } = await world.api.run(anvilRun());
    const allowed = async (origin, path, method = 'GET') => {
      const response = await world.api.send(method, path, undefined, {
        origin,
        'access-control-request-method': 'POST',
      });
      await response.arrayBuffer();
      return response.headers.get('access-control-allow-origin');
    };
    for (const request of [[`${RUNS}/${id}`], [`${RUNS}/${id}/events`], [`${RUNS}/none`], [RUNS, 'OPTIONS']]) {
      expect([await allowed(APP, ...request), await allowed('https://other.test', ...request)]).toEqual([APP, null]);
    }
  });
});

test('MUSTER_API_KEY neither promotes an issued key nor revives a revoked one', async () => {
  const [reader, admin] = [await addKey(world.api, 'read', 'first'), await addKey(world.api, 'admin')];
  const startWith = async (key) => (await world.serve({ MUSTER_API_KEY: key }, '--role', 'api')).stop();
  await startWith(reader.api.key);
  expect(await reader.api.refusal('POST', RUNS, anvilRun())).toMatch(/^403/);
  const { keys } = await world.api.get(`${WORKSPACES}/current/keys`);

  await admin.api.delete(`${WORKSPACES}/current/keys/${keys[0].key_id}`);
  expect((await startWith(KEY)).stdout).toMatch(/API key +revoked/);
  expect(await world.api.refusal('GET', WORKSPACES)).toMatch(/^401/);

  await startWith('a-new-first-key');
  for (const api of [new Api(world.api.url, 'a-new-first-key'), reader.api]) await api.get(WORKSPACES);
});
