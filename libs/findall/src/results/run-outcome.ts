import type { Candidate, EntityRef } from '#contract';
import type { Transaction } from '#platform';
import { aliasesOf } from '../discovery/aliases.js';
import { fieldsOf } from '../enrichment/enrichments.js';
import { withFindings } from '../judging/findings.js';
import type { Run } from '../run/run.js';
import { presentCandidate } from './wire.js';

export interface JudgedCandidate extends Candidate {
  /** The names and addresses under which the run met it, its own first. */
  aliases: EntityRef[];
  /** It is a match that the run ended without enriching. */
  isIncomplete: boolean;
}

const PAGE = 1_000;

/** All of a run's candidates, in the order found. */
export async function candidatesOf(db: Transaction, run: Run): Promise<JudgedCandidate[]> {
  const fields = run.conditions.length + run.enrichments.flatMap(fieldsOf).length;
  const candidates: JudgedCandidate[] = [];
  for (let from = 0; from < run.generated; from += PAGE) {
    const where = { runId: run.id, position: { gte: from, lt: from + PAGE } };
    const rows = await withFindings(db, await db.candidate.findMany({ where, orderBy: { position: 'asc' } }));
    const aliases = await aliasesOf(db, rows);
    for (const row of rows) {
      const isIncomplete = row.status === 'matched' && row.findings.length < fields;
      candidates.push({ ...presentCandidate(row), aliases: aliases.get(row.id) ?? [], isIncomplete });
    }
  }
  return candidates;
}

export function exclusionsOf(db: Transaction, { id }: Run): Promise<EntityRef[]> {
  return db.exclusion.findMany({
    where: { runId: id },
    select: { name: true, url: true },
    orderBy: { position: 'asc' },
  });
}
