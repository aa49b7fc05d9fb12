import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { findProcess, findWithPs } from './process-table.js';

describe.each(existsSync('/bin/ps') ? [findProcess, findWithPs] : [findProcess])('%p', (find) => {
  test('knows a process while it lives and not after', async () => {
    const child = spawn('sleep', ['600']);
    const found = await find(child.pid!);
    const again = await find(child.pid!);
    child.kill();
    await once(child, 'exit');

    expect(found).toEqual({ birth: expect.stringMatching(/^\w+$/), command: expect.stringContaining('sleep 600') });
    expect(again).toEqual(found);
    expect(await find(child.pid!)).toBeUndefined();
  });

  test('counts a zombie as gone', async () => {
    const parent = spawn('sh', ['-c', 'sleep 600 & echo $!; exec sleep 601']);
    try {
      const pid = Number(String(await once(parent.stdout, 'data')));
      while (!(await find(parent.pid!))?.command.startsWith('sleep')) await delay(5);
      process.kill(pid, 'SIGKILL');
      while (await find(pid)) await delay(5);
      expect(process.kill(pid, 0)).toBe(true);
    } finally {
      parent.kill();
    }
  });
});
