// Parallel's own SDK, given Muster's address and key.
import Parallel from 'parallel-web';

const { MUSTER_URL: baseURL = 'http://127.0.0.1:8787', MUSTER_API_KEY: apiKey } = process.env;
if (!apiKey) throw new Error('Set MUSTER_API_KEY to the key that "muster serve" prints.');
const { findall } = new Parallel({ baseURL, apiKey }).beta;

const schema = await findall.ingest({ objective: 'Find landlocked countries' });
const run = await findall.create({ ...schema, match_limit: 5, sources: ['sample'] });

for await (const event of await findall.events(run.findall_id)) {
  if (event.type === 'error') throw new Error(event.error.message);
  if (event.type !== 'findall.candidate.matched') continue;
  const quotes = event.data.basis.flatMap(({ citations }) => citations).flatMap(({ excerpts }) => excerpts);
  console.log(`${event.data.name}: ${quotes.join(' | ')}`);
}
