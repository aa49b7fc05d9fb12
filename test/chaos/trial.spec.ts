import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { BRIEF_FAULTS, FAULT_KINDS } from '../../bench/chaos/record.js';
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

test('a seed fixes the schedule, whose first round has every kind, and whose second has the brief ones', () => {
  const planOf = (seed: number) => planFaults(26, { seed, gapMs: 1_000, outageMs: 45_000 });
  expect(planOf(7)).toEqual(planOf(7));
  expect(planOf(7)).not.toEqual(planOf(8));
  const kinds = planOf(7).map(({ kind }) => kind);
  expect(kinds.slice(0, 14).sort()).toEqual(FAULT_KINDS.toSorted());
  expect(kinds.slice(14).sort()).toEqual(BRIEF_FAULTS.toSorted());
});

test('one fault of each kind breaks no promise', async () => {
  const [queue, faults] = hasRedis ? ['redis', 14] : ['postgres', 12];
  const { code, stdout, stderr } = await chaos(
    ...`--faults ${faults} --gap 500 --outage 4000 --queue ${queue} --json`.split(' '),
  );
  if (!stdout) throw new Error(stderr);
  const { breaches, figures } = JSON.parse(stdout);
  expect(Object.values(breaches).flat()).toEqual([]);
  expect([code, figures.Faults]).toEqual([0, faults]);
  for (const figure of [
    'Faults that met work in flight',
    'Runs on the web',
    'Given a new budget',
    'Seen waiting for a provider',
  ])
    expect(figures[figure]).toBeGreaterThan(0);
}, 660_000);
