import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** Passes bytes on to the loopback server at `target`. `meddle` gets both ends of each connection, to watch or cut. */
export async function startProxy(target: string, meddle: (client: Socket, upstream: Socket) => void) {
  const url = new URL(target);
  const port = Number(url.port);
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true });
    clients.add(client);
    client.on('error', () => undefined).on('close', () => (clients.delete(client), upstream.destroy()));
    upstream.on('error', () => undefined).on('close', () => client.destroy());
    meddle(client, upstream);
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String((server.address() as AddressInfo).port);
  return {
    url: url.href.replace(/\/$/, ''),
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
