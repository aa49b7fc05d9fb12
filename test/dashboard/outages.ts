import { errorReply } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { RUNS } from '../support/api.js';
import type { Open } from '../support/browser.js';
import { ANVIL_MAKERS, anvilRun, EMPLOYEES } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { holdAfter, type World } from '../support/world.js';
import { cell, names, press, reaches, sees } from './screen.js';

export function outageJourneys(world: World, open: Open): void {
  const openRun = (id: string) => open(`${world.api.url}/#/runs/${id}`, KEY);

  test('a failed run is resumed, says why it waits on its page and in the list, and goes on', async () => {
    const refusal = errorReply(401, 'Key <b>revoked</b>.');
    world.answer = () => refusal;
    const page = await openRun((await world.api.run(anvilRun())).findall_id);
    await reaches(page, 'Failed');
    await page.getByRole('alert').getByText('Check OPENAI_API_KEY').waitFor();

    world.answer = (call) => (call.name === 'answer' ? refusal : readingModel(call));
    await press(page, 'Resume');
    await reaches(page, 'Waiting');
    await sees(page, /Waiting since .*Key <b>revoked<\/b>/);
    await sees(page, /Next try in \d+ s/);
    expect(await page.getByRole('alert').count()).toBe(0);

    await page.getByRole('link', { name: 'Runs', exact: true }).click();
    await page
      .getByRole('row', { name: /Waiting since .*refused access/ })
      .getByRole('link')
      .click();
    await reaches(page, 'Waiting');
    world.answer = readingModel;
    await reaches(page, 'Completed');
    expect(await names(page, 5)).toHaveLength(5);
    expect(await page.getByText('Waiting since').count()).toBe(0);
  });

  test('failed lookups are shown and counted, and a double click on Resume retries them once', async () => {
    const { findall_id: id, candidates } = await world.api.run(anvilRun());
    world.answer = () => errorReply(400, 'Filtered', { code: 'content_filter' });
    await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
    const page = await openRun(id);
    await reaches(page, 'Completed with gaps');
    await sees(page, '(5 times)');
    const { name, employees } = ANVIL_MAKERS.find((maker) => maker.name === candidates[0].name)!;
    await cell(page, name, 1).getByText('Lookup failed').waitFor();

    const model = holdAfter(world, 0);
    world.model.requests.length = 0;
    await page.getByRole('button', { name: 'Resume' }).dblclick();
    await cell(page, name, 1).getByRole('img', { name: 'In progress' }).waitFor().finally(model.release);
    await cell(page, name, 1).getByText(String(employees)).waitFor();
    await reaches(page, 'Completed');
    expect(await page.getByText(/with gaps|Resume|Only one that has ended/).count()).toBe(0);
    expect(world.model.requests).toHaveLength(5);
  });

  test('a discarded candidate is open again as soon as its run is resumed, and then gets its verdict', async () => {
    const [unlucky, lucky] = ANVIL_MAKERS;
    const down = errorReply(503, 'Overloaded.', {}, { 'retry-after-ms': '1' });
    world.answer = (call) => (lineOf(call, 'Entity') === unlucky.name ? down : readingModel(call));
    const candidate_list = [unlucky, lucky].map(({ name, url }) => ({ name, url }));
    const page = await openRun((await world.api.run(anvilRun({ candidate_list }))).findall_id);
    await page.getByRole('radio', { name: /^All/ }).check();
    await page.getByRole('rowheader', { name: unlucky.name }).getByText('Discarded').waitFor();

    const model = holdAfter(world, 0);
    await press(page, 'Resume');
    await cell(page, unlucky.name, 0).getByRole('img', { name: 'In progress' }).waitFor().finally(model.release);
    await sees(page, '2 of 5 matches');
    await reaches(page, 'Completed');
    expect(await page.getByText(/with gaps|Resume/).count()).toBe(0);
  });
}
