import type { Transaction } from '#platform';
import { NO_VERDICTS } from '../conditions/conditions.js';
import type { Odds } from '../scheduling/odds.js';
import type { Run } from './run.js';

export type Counts = Pick<
  Run,
  | 'generated'
  | 'matched'
  | 'unmatched'
  | 'discarded'
  | 'held'
  | 'rechecksOpen'
  | 'rechecksMatched'
  | 'verdicts'
  | 'odds'
>;

/** A run's counts as its rows have them. The run keeps them as it goes, because this reads every candidate. */
export async function recount(db: Transaction, runId: string): Promise<Counts> {
  const groups = await db.candidate.groupBy({
    by: ['status', 'held', 'isRecheck', 'fits'],
    where: { runId },
    _count: true,
  });
  const count = (applies: (group: (typeof groups)[number]) => boolean) =>
    groups.filter(applies).reduce((sum, group) => sum + group._count, 0);
  const odds: Odds = {};
  for (const kind of new Set(groups.flatMap(({ fits }) => fits ?? []))) {
    const matched = count(({ fits, status }) => fits === kind && status === 'matched');
    odds[kind] = { tried: count(({ fits }) => fits === kind), matched };
  }

  const verdicts: Counts['verdicts'] = {};
  const given = await db.finding.groupBy({
    by: ['conditionId', 'verdict'],
    where: { condition: { runId } },
    _count: true,
  });
  for (const { conditionId, verdict, _count } of given)
    if (conditionId && verdict) verdicts[conditionId] = { ...NO_VERDICTS, ...verdicts[conditionId], [verdict]: _count };

  return {
    generated: count(() => true),
    matched: count(({ status }) => status === 'matched'),
    unmatched: count(({ status }) => status === 'unmatched'),
    discarded: count(({ status }) => status === 'discarded'),
    held: count(({ held }) => held),
    rechecksOpen: count(({ isRecheck, status }) => isRecheck && status === 'generated'),
    rechecksMatched: count(({ isRecheck, status }) => isRecheck && status === 'matched'),
    verdicts,
    odds,
  };
}
