import { namesOf, RUNS } from '../support/api.js';
import { anvilRun, EMPLOYEES } from '../support/makers.js';
import { useWorld } from '../support/world.js';

const world = useWorld('postgres');

test('a list is judged on a sample that no run has loaded, with or without home pages', async () => {
  const result = await world.api.run(
    anvilRun({
      entity_type: 'countries',
      match_conditions: [{ name: 'landlocked', description: 'Country must be landlocked.' }],
      sources: ['sample'],
      candidate_list: [{ name: 'Chad' }, { name: 'Mali', url: 'https://mali.test' }, { name: 'Peru' }],
    }),
  );
  expect(namesOf(result.matched_candidates)).toEqual(['Chad', 'Mali']);
});

test('namesakes in two files stay two entities, and keep their addresses when uploaded again', async () => {
  const upload = (file, record) => world.api.post(`/v1beta/collections/people/documents?filename=${file}`, record);
  const find = (city) =>
    world.api.run(
      anvilRun({
        entity_type: 'people',
        match_conditions: [
          { name: 'city', description: `City must be ${city}.` },
          { name: 'job', description: 'Job must be pilot.' },
        ],
        sources: ['people'],
      }),
    );
  await upload('a.jsonl', { name: 'John Smith', city: 'Oslo', job: 'baker' });
  await upload('b.jsonl', { name: 'John Smith', city: 'Rome', job: 'pilot' });
  await upload('b.jsonl', { name: 'John Smith', city: 'Rome', job: 'pilot' });

  expect((await find('Oslo')).matched_candidates).toEqual([]);
  expect((await find('Rome')).matched_candidates).toMatchObject([
    { url: 'muster://collections/people/John%20Smith/2' },
  ]);
});

test('enriching warns of a field that it does not know', async () => {
  const { findall_id } = await world.api.run(anvilRun());
  await world.api.post(`${RUNS}/${findall_id}/enrich`, { output_schema: EMPLOYEES, mcp_server: [] });
  const { run } = await world.api.finish(findall_id);
  expect(run.warnings).toEqual([{ type: 'unknown_field', message: expect.stringContaining('mcp_server') }]);
});
