import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { FAULT_KINDS } from '../../bench/chaos/record.js';
import { planFaults } from '../../bench/chaos/schedule.js';
import { hasRedis } from '../support/redis.js';

const SCRIPT = fileURLToPath(new URL('../../scripts/bench.mjs', import.meta.url));

function chaos(...args: string[]): Promise<{ code: unknown; stdout: string; stderr: string }> {
  return new Promise((resolve) =>
    execFile(process.execPath, [SCRIPT, 'chaos', ...args], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test('a seed fixes the schedule, and every twelve faults hold one of each kind', () => {
  const plan = planFaults(7, 24, 1_000);
  expect(plan).toEqual(planFaults(7, 24, 1_000));
  expect(plan).not.toEqual(planFaults(8, 24, 1_000));
  for (const round of [plan.slice(0, 12), plan.slice(12)])
    expect(round.map(({ kind }) => kind).sort()).toEqual([...FAULT_KINDS].sort());
});

test('one fault of each kind breaks no promise', async () => {
  const queue = hasRedis ? 'redis' : 'postgres';
  const { code, stdout, stderr } = await chaos('--faults', '12', '--gap', '500', '--queue', queue, '--json');
  if (!stdout) throw new Error(stderr);
  const { breaches, figures } = JSON.parse(stdout);
  expect(Object.values(breaches).flat()).toEqual([]);
  expect([code, figures.Faults]).toEqual([0, 12]);
  expect(figures['Faults that met work in flight']).toBeGreaterThan(0);
}, 660_000);
