// The least that telling every subscriber could cost: one string, written to each response.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';

const responses = [];
const server = createServer((_request, response) => {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  responses.push(response);
});
await once(server.listen(0, '127.0.0.1'), 'listening');

process.on('message', async ({ events, gapMs }) => {
  for (const event of events) {
    await delay(gapMs);
    const json = JSON.stringify({ ...event, timestamp: new Date().toISOString() });
    const frame = `id: ${event.event_id}\nevent: ${event.type}\ndata: ${json}\n\n`;
    for (const response of responses) response.write(frame);
  }
  for (const response of responses.splice(0)) response.end();
  process.send('done');
});
process.on('disconnect', () => process.exit());
process.send(`http://127.0.0.1:${server.address().port}`);
