import { NO_BILL } from '#contract';
import { newId } from '#platform';
import { useDatabase } from '../../../../test/support/database.js';
import { budgetOf } from '../run-budget.js';
import { RunStore } from '../run-store.js';
import { settle } from './settlement.js';

const own = useDatabase();

/** A run with a dollar of credit, and a performed step for each cost. */
async function performed(...costs) {
  const { db } = own;
  const tools = { db, jobs: { wake() {} }, settings: { runTimeoutMs: 1 }, fleet: {} };
  const type = { prefix: 'trun', table: { name: 'tasks', fields: [] }, advance: async () => [] };
  const store = new RunStore(type as never, tools as never);
  const id = newId('trun');
  await db.workspace.create({ data: { id, webhookSecret: '', creditUsd: 1 } });
  const blank = {
    kind: 'task',
    judge: '',
    policy: {},
    metadata: {},
    lastEvent: 1,
    task: { create: { assignment: {} } },
  } as const;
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
      context: { answeredBy: [] },
    });
  }
  async function books() {
    const { usage, workspace } = await db.run.findUniqueOrThrow({ where: { id }, include: { workspace: true } });
    return { calls: usage.model_calls, cost: usage.cost_usd, credit: Number(workspace.creditUsd), stored };
  }
  return { settlements, books, store, id };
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

test("a budget's charge is made once, though the reply to its commit is lost", async () => {
  const { books, store, id } = await performed();
  const change = store.change.bind(store);
  let commits = 0;
  store.change = async (...args) => {
    const result = await change(...args);
    if (++commits === 1) throw new Error('Connection terminated unexpectedly');
    return result;
  };
  await budgetOf(own.db, store, { id, workspaceId: id }).charge({ ...NO_BILL, model_calls: 1, cost_usd: 0.1 });
  expect([commits, await books()]).toMatchObject([2, { calls: 1, cost: 0.1, credit: 0.9 }]);
});
