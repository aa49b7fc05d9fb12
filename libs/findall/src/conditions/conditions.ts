import type { MatchCondition, VerdictCounts } from '#contract';
import { digest, newId, Prisma } from '#platform';
import type { RunChange } from '../run/run.js';

/** prisma/schema.prisma explains the hash. */
export interface Condition extends MatchCondition {
  id: string;
  hash: string;
}

export const NO_VERDICTS: VerdictCounts = { met: 0, not_met: 0, unknown: 0 };

/** A column of `Condition[]`, for a query on `runs`. */
export const CONDITIONS_OF_RUN = Prisma.sql`array_to_json(ARRAY(
  SELECT json_build_object('id', id, 'name', name, 'description', description, 'hash', hash)
  FROM conditions WHERE run_id = runs.id ORDER BY position
))`;

export function hashOf(entityType: string, { description }: MatchCondition): string {
  return digest(...[entityType, description].map((text) => text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '')));
}

/** For a run that has judged no one yet. Set its `entityType` first. */
export async function setConditions({ tx, run }: RunChange, given: MatchCondition[]): Promise<void> {
  if (run.conditions.length > 0) await tx.condition.deleteMany({ where: { runId: run.id } });
  run.conditions = given.map((one) => ({
    ...presentCondition(one),
    id: newId('condition'),
    hash: hashOf(run.entityType, one),
  }));
  await tx.condition.createMany({
    data: run.conditions.map((condition, position) => ({ ...condition, position, runId: run.id })),
  });
}

export function presentCondition({ name, description }: MatchCondition): MatchCondition {
  return { name, description };
}
