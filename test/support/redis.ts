import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export type RedisServer = Awaited<ReturnType<typeof startRedis>>;

/** A Redis that saves nothing, so it comes back from `kill` empty. */
export async function startRedis() {
  let [port, server] = [0, launch(await freePort())];
  // Redis cannot pick its own port, so another process may take the one chosen for it.
  for (let attempt = 1; !(port = await server.ready); attempt++) {
    if (attempt === 5) throw new Error('redis-server would not start.');
    server = launch(await freePort());
  }
  const url = `redis://127.0.0.1:${port}`;
  let closed = false;
  return {
    url,
    kill: () => server.kill(),
    async restart() {
      await server.kill();
      while (!closed && !(await (server = launch(port)).ready)) await delay(100);
    },
    async flush() {
      const client = new Redis(url);
      await client.flushall().finally(() => client.disconnect());
    },
    close() {
      closed = true;
      return server.kill();
    },
  };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** `ready` gives the port, or 0 if the server ended first. */
function launch(port: number) {
  const child = spawn('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', '']);
  const ended = once(child, 'close');
  const ready = new Promise<number>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('Ready to accept connections') && resolve(port));
    ended.then(() => resolve(0), reject);
  });
  return { ready, kill: () => (child.kill('SIGKILL'), ended) };
}
