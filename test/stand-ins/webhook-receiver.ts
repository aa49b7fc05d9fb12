import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Received {
  path: string;
  headers: Record<string, string>;
  body: string;
}

export async function startReceiver(reply: (received: Received) => [number, Record<string, string>?] = () => [200]) {
  const received: Received[] = [];
  const arrivals = new EventEmitter();
  const server = createServer(async (request, response) => {
    const delivery = {
      path: request.url ?? '',
      headers: request.headers as Received['headers'],
      body: await text(request),
    };
    received.push(delivery);
    response.writeHead(...reply(delivery)).end();
    arrivals.emit('arrival');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    received,
    async count(wanted: number): Promise<Received[]> {
      while (received.length < wanted) await once(arrivals, 'arrival');
      return received;
    },
    close() {
      server.close().closeAllConnections();
    },
  };
}
