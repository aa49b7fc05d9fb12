import { Api } from '../support/api.js';
import type { Open } from '../support/browser.js';
import { anvilRun } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { addKey, WORKSPACES } from '../support/workspaces.js';
import type { World } from '../support/world.js';
import { choose, exported, names, press, sees } from './screen.js';

const LINK_KEY = 'dashboard (sign-in link)';

export function signInJourneys(world: World, open: Open): void {
  test("the page comes with its policy, and other paths are still the API's 404", async () => {
    const { headers } = await fetch(world.api.url);
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect([headers.get('x-content-type-options'), headers.get('referrer-policy')]).toEqual(['nosniff', 'no-referrer']);
    for (const path of ['/v1beta/nothing', '/runs', '/assets/nothing.js'])
      expect(await world.api.refusal('GET', path)).toMatch(/^404 Cannot GET/);
  });

  test('the printed link signs in once, never through a proxy, with a key of its own that can be revoked', async () => {
    const [, link, code] = await world.server.printed(/Dashboard +(\S+\/#\/sign-in\/(\S+))/);
    const proxied = { origin: world.api.url, 'x-forwarded-for': '192.0.2.1' };
    expect(await new Api(world.api.url, '').refusal('POST', '/v1beta/sign-in', { code }, proxied)).toMatch(
      /^403 .*no proxy/,
    );
    const earlier = [];
    while (earlier.length < 5) earlier.push((await addKey(world.api, 'write', LINK_KEY)).key_id);

    const page = await open(link);
    await sees(page, 'small, medium, large');
    expect(page.url()).toBe(`${world.api.url}/#/`);
    const key = await page.evaluate<string>(`localStorage.getItem('muster.key')`);
    expect(await new Api(world.api.url, key).get('/v1beta/server')).toMatchObject({
      workspace_id: 'default',
      scope: 'write',
      search: null,
    });
    const { stdout, stderr } = world.server.output;
    expect([(stdout + stderr).includes(key), stderr.includes(code)]).toEqual([false, false]);

    const stranger = await open(link);
    await sees(stranger, 'has been used or has expired');
    await stranger.getByLabel('API key').waitFor();

    const { keys } = await world.api.get(`${WORKSPACES}/current/keys`);
    const kept = keys.filter(({ name }) => name === LINK_KEY).map(({ key_id }) => key_id);
    expect(kept.slice(0, -1)).toEqual(earlier.slice(1));
    await world.api.delete(`${WORKSPACES}/current/keys/${kept.at(-1)}`);
    await page.getByRole('link', { name: 'Runs' }).click();
    await sees(page, 'Your key is no longer valid');
  });

  test('a key signs in at the page that was asked for, until its user signs out', async () => {
    const page = await open(`${world.api.url}/#/runs`);
    await page.getByLabel('API key').fill('wrong');
    await press(page, 'Sign in');
    await sees(page, 'The API key is not valid');
    await page.getByLabel('API key').fill(KEY);
    await page.keyboard.press('Enter');
    await sees(page, 'Every search in this workspace');
    await choose(page, 'default', 'Sign out');
    await page.reload();
    await sees(page, 'Sign in to Muster');
  });

  test('a read-only key reads and exports, and is offered no change', async () => {
    const { findall_id } = await world.api.run(anvilRun());
    const page = await open(`${world.api.url}/#/runs/${findall_id}`, (await addKey(world.api, 'read')).api.key);
    const [first] = await names(page, 5);
    expect(await page.locator('main button:disabled').allTextContents()).toEqual(['Add column', 'Extend']);
    expect(await exported(page, 'Matches as CSV')).toContain(first);
  });
}
