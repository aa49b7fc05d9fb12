// Your own server holds the key. The page gets a token that reads one run.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const { MUSTER_URL: url = 'http://127.0.0.1:8787', MUSTER_API_KEY: key, PAGE_PORT: port = 8789 } = process.env;
if (!key) throw new Error('Set MUSTER_API_KEY to the key that "muster serve" prints.');
const page = readFileSync(new URL('index.html', import.meta.url));

async function post(path, body) {
  const request = { method: 'POST', headers: { 'x-api-key': key }, body: JSON.stringify(body) };
  const response = await fetch(`${url}/v1beta${path}`, request);
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error.message);
  return reply;
}

async function startRun() {
  const schema = await post('/findall/ingest', { objective: 'Find landlocked countries' });
  const { findall_id } = await post('/findall/runs', { ...schema, match_limit: 5, sources: ['sample'] });
  const { token } = await post('/tokens', { findall_id });
  return { events: `${url}/v1beta/findall/runs/${findall_id}/events?token=${token}` };
}

const server = createServer(async (request, response) => {
  if (request.method !== 'POST') return response.writeHead(200, { 'content-type': 'text/html' }).end(page);
  // A real server checks who is asking before it spends anything.
  const reply = await startRun().catch((error) => ({ error: error.message }));
  response.writeHead(reply.error ? 502 : 200, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
});
server.listen(port, '127.0.0.1', () => console.log(`Listening on http://127.0.0.1:${server.address().port}`));
