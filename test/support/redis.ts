import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export async function startRedis(): Promise<{ url: string; close(): Promise<unknown> }> {
  // Redis cannot pick its own port, so another process may take the one chosen for it.
  for (let attempt = 0; attempt < 5; attempt++) {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');

    const child = spawn('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', '']);
    const ended = once(child, 'close');
    for await (const line of createInterface({ input: child.stdout })) {
      if (!line.includes('Ready to accept connections')) continue;
      child.stdout.resume();
      return { url: `redis://127.0.0.1:${port}`, close: () => (child.kill(), ended) };
    }
  }
  throw new Error('redis-server would not start.');
}
