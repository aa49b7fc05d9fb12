import { useWeb } from '../support/web.js';

const { web, world } = useWeb('postgres', { MUSTER_PAGE_MAX_AGE_SECONDS: '1' });

test('a page past its age is fetched again, and an earlier citation keeps the text that it quoted', async () => {
  const judge = async () =>
    (await web.run({ candidate_list: [{ name: 'Osprey Tools', url: web.url('osprey/') }] })).candidates[0];
  web.company('osprey', 'Osprey Tools');
  const first = await judge();
  expect(first.match_status).toBe('matched');

  web.company('osprey', 'Osprey Tools', 'kayaks');
  while ((await judge()).match_status === 'matched');
  const [{ source_id }] = first.basis[0].citations;
  expect((await world.api.get(`/v1beta/sources/${source_id}`)).text).toContain('anvils');
});
