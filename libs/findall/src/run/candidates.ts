import type { CandidateEventType } from '#contract';
import { asJson, type CandidateRow } from '#platform';
import type { Finding } from '#research';
import { updateCoverage } from './coverage.js';
import { counted } from './odds.js';
import type { RunChange } from './run-change.js';
import { type StoredCandidate, toStoredCandidate } from './run.js';
import { presentCandidate } from './wire.js';

// Every change in a candidate's life, each with its counters and its event.

export type NewCandidate = Pick<StoredCandidate, 'id' | 'name' | 'url' | 'description' | 'visitId' | 'fits'>;

export async function addCandidates(change: RunChange, found: NewCandidate[]): Promise<void> {
  const { tx, run } = change;
  if (found.length === 0) return;
  const rows = await tx.candidate.createManyAndReturn({
    data: found.map((candidate) => ({
      ...candidate,
      runId: run.id,
      position: run.generated++,
    })),
  });
  for (const row of rows) {
    run.odds = counted(run.odds, row.fits, 'tried');
    change.emit({ type: 'findall.candidate.generated', data: presentCandidate(toStoredCandidate(row)) });
  }
  await change.owe(rows.map(({ id }) => ({ kind: 'evaluate', candidateId: id })));
}

export async function recordVerdict(change: RunChange, id: string, findings: Finding[]): Promise<void> {
  const { run } = change;
  await change.cite(findings);
  run.verdicts = findings.map(({ verdict = 'unknown' }, index) => {
    const counts = run.verdicts[index] ?? { met: 0, not_met: 0, unknown: 0 };
    return { ...counts, [verdict]: counts[verdict] + 1 };
  });
  if (findings.some(({ verdict }) => verdict !== 'met')) {
    run.unmatched++;
    run.misses++;
    await publish(change, 'findall.candidate.unmatched', id, { status: 'unmatched', findings });
    return;
  }
  if (run.matched < run.matchLimit) {
    await recordMatch(change, id, findings);
  } else {
    run.held++;
    await change.tx.candidate.update({ where: { id }, data: { held: true, findings: asJson(findings) } });
  }
  await updateCoverage(change);
}

/** Turns verdicts that landed after the limit was reached into matches, as far as the limit now allows. */
export async function admitHeld(change: RunChange): Promise<void> {
  const { tx, run } = change;
  const rows = await tx.candidate.findMany({
    where: { runId: run.id, held: true },
    orderBy: { position: 'asc' },
    take: run.matchLimit - run.matched,
  });
  run.held -= rows.length;
  for (const row of rows) await recordMatch(change, row.id, toStoredCandidate(row).findings);
}

export async function discard(change: RunChange, id: string, reason: string): Promise<void> {
  change.run.discarded++;
  await publish(change, 'findall.candidate.discarded', id, { status: 'discarded', discardReason: reason });
}

export async function recordEnrichment(change: RunChange, id: string, added: Finding[]): Promise<void> {
  change.run.unenriched--;
  await change.cite(added);
  // Read under the run's lock, because another enrichment of this candidate may have landed since the step began.
  const { findings } = toStoredCandidate(await change.tx.candidate.findUniqueOrThrow({ where: { id } }));
  await publish(change, 'findall.candidate.enriched', id, { findings: [...findings, ...added] });
}

/** Owes each of these matches the run's enrichments, from number `first` on. */
export async function oweEnrichments(change: RunChange, candidateIds: string[], first: number): Promise<void> {
  const numbers = [...change.run.enrichments.keys()].slice(first);
  change.run.unenriched += candidateIds.length * numbers.length;
  await change.owe(
    candidateIds.flatMap((candidateId) =>
      numbers.map((enrichment) => ({ kind: 'enrich' as const, candidateId, input: { enrichment } })),
    ),
  );
}

async function recordMatch(change: RunChange, id: string, findings: Finding[]): Promise<void> {
  change.run.matched++;
  change.run.misses = 0;
  const { fits } = await publish(change, 'findall.candidate.matched', id, { status: 'matched', held: false, findings });
  change.run.odds = counted(change.run.odds, fits, 'matched');
  await oweEnrichments(change, [id], 0);
}

async function publish(
  change: RunChange,
  type: CandidateEventType,
  id: string,
  edits: Partial<StoredCandidate>,
): Promise<CandidateRow> {
  const row = await change.tx.candidate.update({
    where: { id },
    data: { ...edits, findings: edits.findings && asJson(edits.findings) },
  });
  change.emit({ type, data: presentCandidate(toStoredCandidate(row)) });
  return row;
}
