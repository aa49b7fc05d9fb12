import type { Socket } from 'node:net';
import { startProxy } from '../stand-ins/tcp-proxy.js';
import { matchesOf, namesOf, RUNS } from '../support/api.js';
import type { Open } from '../support/browser.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { holdAfter, type World } from '../support/world.js';
import { cell, choose, exported, names, press, reaches, sees, submit } from './screen.js';

export function runJourneys(world: World, open: Open): void {
  const openRun = (id: string, url = world.api.url) => open(`${url}/#/runs/${id}`, KEY);

  test('an example becomes a finished table, whose cells show their evidence', async () => {
    const page = await open(world.api.url, KEY);
    await press(page, /^Find landlocked countries in Africa/);
    await page.getByLabel('Column name 1').fill('inland');
    await page.getByLabel('Matches').fill('5');
    await press(page, 'Run');
    await reaches(page, 'Completed');
    const result = await world.api.result(page.url().split('/').at(-1)!);
    const matches = matchesOf(result);
    expect(await names(page, matches.length)).toEqual(matches.map(({ name }) => name));
    expect(await page.getByRole('row').filter({ hasText: 'Mali' }).textContent()).toContain('Bamako');

    await cell(page, 'Mali', 0).click();
    const { reasoning, confidence, citations } = matches
      .find(({ name }) => name === 'Mali')!
      .basis!.find(({ field }) => field === 'inland')!;
    const evidence = page.getByRole('complementary', { name: 'Evidence' });
    await evidence.getByRole('button', { name: 'Show more' }).first().click();
    expect(await evidence.locator('mark').allTextContents()).toEqual(citations.flatMap(({ excerpts }) => excerpts));
    expect(await evidence.locator('figure a').first().getAttribute('href')).toBe(citations[0].url);
    for (const text of [reasoning, `${confidence} confidence`, 'Introduction > Background'])
      await evidence.getByText(text).first().waitFor();
  });

  test('a reload and a dropped connection in mid-run lose no row and double none', async () => {
    const sockets: Socket[] = [];
    let isDown = false;
    const proxy = await startProxy(world.api.url, (client) => void (isDown ? client.destroy() : sockets.push(client)));
    const model = holdAfter(world, 3);
    try {
      const id = await world.api.create(anvilRun({ match_limit: 12 }));
      const page = await openRun(id, proxy.url);
      await sees(page, '3 of 12 matches');
      await Promise.all([page.waitForResponse(/events\?last_event_id=\w+/), page.reload()]);
      await sees(page, '3 of 12 matches');

      isDown = true;
      for (const socket of sockets) socket.destroy();
      await sees(page, 'The connection was lost');
      model.release();
      const result = await world.api.finish(id);
      isDown = false;
      await reaches(page, 'Completed');
      expect((await names(page, 12)).sort()).toEqual(namesOf(matchesOf(result)));
      await page.getByRole('radio', { name: /^All/ }).check();
      expect((await names(page, result.candidates.length)).sort()).toEqual(namesOf(result.candidates));
      expect(await page.getByText('The connection was lost').count()).toBe(0);
    } finally {
      model.release();
      proxy.close();
    }
  });

  test('a finished run is extended, given a column, sorted, searched, exported and copied as curl', async () => {
    const { findall_id } = await world.api.run(anvilRun());
    const page = await openRun(findall_id);
    await press(page, 'Extend');
    await page.getByLabel('Further matches').fill('3');
    await submit(page, 'Extend');
    await sees(page, '8 of 8 matches');
    await reaches(page, 'Completed');
    const found = await names(page, 8);
    const makers = ANVIL_MAKERS.filter(({ name }) => found.includes(name));

    await press(page, 'Add column');
    await page.getByLabel('Name', { exact: true }).fill('employees');
    await page.getByLabel('Type').selectOption('Number');
    await submit(page, 'Add column');
    for (const { name, employees } of makers) await cell(page, name, 1).getByText(String(employees)).waitFor();
    await press(page, 'Employees');
    await press(page, 'Employees');
    const largest = makers.at(-1)!;
    await page.getByRole('rowheader').first().getByText(largest.name).waitFor();
    expect(await names(page, 8)).toEqual(makers.map(({ name }) => name).reverse());

    await page.keyboard.press('/');
    await page.keyboard.type(largest.name);
    expect(await names(page, 1)).toEqual([largest.name]);
    for (const key of ['Tab', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    await page.locator('mark').getByText(`Employees: ${largest.employees}`).waitFor();
    await page.keyboard.press('Escape');
    await sees(page, 'Cost so far');

    const lines = (await exported(page, 'Matches as JSON Lines')).trim().split('\n');
    expect(namesOf(lines.map((line) => JSON.parse(line)))).toEqual(namesOf(makers));

    await choose(page, 'More actions', 'Copy as curl');
    await submit(page, 'Copy');
    const command = await page.evaluate<string>('navigator.clipboard.readText()');
    expect(command).not.toContain(KEY);
    expect(JSON.parse(/--data-raw '(.*)'$/s.exec(command)![1])).toEqual(
      await world.api.get(`${RUNS}/${findall_id}/schema`),
    );
  });

  test('cancelling keeps the matches so far', async () => {
    const model = holdAfter(world, 2);
    const page = await openRun(await world.api.create(anvilRun()));
    await sees(page, '2 of 5 matches');
    await press(page, 'Cancel');
    await reaches(page, 'Cancelled').finally(model.release);
    expect(await names(page, 2)).toHaveLength(2);
  });

  test('a run that has spent its budget goes on when that is raised', async () => {
    const page = await openRun(await world.api.create(anvilRun({ max_cost_usd: 0.000001 })));
    await press(page, 'Raise the budget');
    await page.getByLabel('Cost cap').fill('2');
    await submit(page, 'Save');
    await sees(page, '5 of 5 matches');
    await sees(page, 'of $2.00');
  });

  test('hostile text is shown as text, and a javascript: address is no link', async () => {
    const markup = '<img src="/taken" onerror="document.title=1"><script>document.title=1</script>';
    const name = `Trap ${markup}`;
    const text = `${name} manufactures anvils.`;
    await world.api.post('/v1beta/collections/_traps/documents', {
      documents: [{ name, url: 'https://trap.test/', text }],
    });
    const { findall_id } = await world.api.run(anvilRun({ objective: markup, sources: ['_traps'] }));
    const page = await openRun(findall_id);
    await names(page, 1);
    // The server lets no such address through, so the page's own guard is tried on a changed reply.
    await page.route('**/result', async (route) => {
      const body = await (await route.fetch()).text();
      await route.fulfill({ body: body.replaceAll('https://trap.test/', 'javascript:document.title=1') });
    });
    await page.reload();

    expect(await names(page, 1)).toEqual([name]);
    await cell(page, 'Trap', 0).click();
    await page.locator('blockquote').getByText(markup).waitFor();
    await page.locator('figure').getByText('javascript:document.title=1').click();
    expect(await page.locator('main :is(img, script, a)').count()).toBe(0);
    expect(await page.title()).toBe(`${markup} · Muster`);
  });
}
