import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from './listen.js';

export interface Received {
  path: string;
  headers: Record<string, string>;
  body: string;
}

type Reply = [status: number, headers?: Record<string, string>];

/** A reply that is promised and never given makes a receiver that stalls. */
export async function startReceiver(reply: (received: Received) => Reply | Promise<Reply> = () => [200]) {
  const received: Received[] = [];
  const arrivals = new EventEmitter();
  const server = createServer(async (request, response) => {
    // The sender may be killed half way through.
    const body = await text(request).catch(() => null);
    if (body === null) return;
    const delivery = { path: request.url ?? '', headers: request.headers as Received['headers'], body };
    received.push(delivery);
    const replying = reply(delivery);
    arrivals.emit('arrival');
    response.writeHead(...(await replying)).end();
  });
  const { origin, close } = await listen(server);
  return {
    url: `${origin}/hook`,
    received,
    async count(wanted: number): Promise<Received[]> {
      while (received.length < wanted) await once(arrivals, 'arrival');
      return received;
    },
    close,
  };
}
