import { NO_BILL } from '#contract';
import { useDatabase } from '../../../../test/support/database.js';
import { RunStore } from '../run-store.js';
import { settle } from './settlement.js';

const own = useDatabase();
let runs = 0;

/** A run with a dollar of credit, and a performed step for each cost. */
async function performed(...costs) {
  const { db } = own;
  const tools = { db, jobs: { wake() {} }, settings: {}, fleet: {} };
  const store = new RunStore({ advance: async () => [] } as never, tools as never);
  const id = `run${++runs}`;
  await db.workspace.create({ data: { id, webhookSecret: '', creditUsd: 1 } });
  const blank = { generator: 'base', judge: '', policy: {}, metadata: {}, warnings: [] } as const;
  await db.run.create({ data: { id, workspaceId: id, usage: NO_BILL, ...blank } });
  const stored = [];
  const settlements = [];
  for (const cost_usd of costs) {
    const step = await db.step.create({ data: { runId: id, kind: 'evaluate', state: 'claimed' } });
    settlements.push({
      store,
      step: { ...step, id: `${step.id}` },
      outcome: { kind: 'done', settle: () => void stored.push(cost_usd) },
      bill: { ...NO_BILL, model_calls: 1, cost_usd },
      warnings: [],
      unread: [],
    });
  }
  async function books() {
    const { usage, workspace } = await db.run.findUniqueOrThrow({ where: { id }, include: { workspace: true } });
    return { calls: usage.model_calls, cost: usage.cost_usd, credit: Number(workspace.creditUsd), stored };
  }
  return { settlements, books };
}

test('a batch that committed is not billed again when its steps are then tried singly', async () => {
  const { settlements, books } = await performed(0.1, 0.2);
  await settle(settlements);
  for (const settlement of settlements) await settle([settlement]);
  expect(await books()).toEqual({ calls: 2, cost: 0.3, credit: 0.7, stored: [0.1, 0.2] });
});

test('a step whose claim has passed to another worker is billed, and its result is not stored', async () => {
  const { settlements, books } = await performed(0.1, 0.2);
  await own.db.step.update({ where: { id: settlements[0].step.id }, data: { turn: 1 } });
  await settle(settlements);
  expect(await books()).toEqual({ calls: 2, cost: 0.3, credit: 0.7, stored: [0.2] });
});

test('a step with no price does not make the rest of its batch free', async () => {
  const { settlements, books } = await performed(0.1, null, 0.2);
  await settle(settlements);
  expect(await books()).toMatchObject({ calls: 3, cost: null, credit: 0.7 });
});
