// Prints each delivery whose signature is right, once.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';

const { MUSTER_WEBHOOK_SECRET: secret, RECEIVER_PORT: port = 8788 } = process.env;
if (!secret) throw new Error('Set MUSTER_WEBHOOK_SECRET to the secret that "muster serve" prints.');
const webhook = new Webhook(secret);

// A delivery can arrive more than once. A real receiver keeps these ids in its database.
const seen = new Set();

const server = createServer(async (request, response) => {
  let event;
  try {
    // The signature covers the exact bytes, so the body must not be parsed first.
    event = webhook.verify(await text(request), request.headers);
  } catch {
    return response.writeHead(401).end();
  }
  const id = request.headers['webhook-id'];
  if (!seen.has(id)) console.log(event.type, event.data.name ?? event.data.findall_id);
  seen.add(id);
  response.writeHead(204).end();
});
server.listen(port, '127.0.0.1', () => console.log(`Listening on http://127.0.0.1:${server.address().port}`));
