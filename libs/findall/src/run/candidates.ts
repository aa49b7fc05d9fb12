import type { CandidateEventType } from '#contract';
import { asJson, asRecords } from '#platform';
import type { Finding } from '#research';
import { updateCoverage } from './coverage.js';
import { counted } from './odds.js';
import type { RunChange } from './run-change.js';
import { type StoredCandidate, toStoredCandidate } from './run.js';
import { presentCandidate, type ShownCandidate } from './wire.js';

// Every change in a candidate's life, each with its counters and its event.

export type KnownCandidate = Pick<StoredCandidate, 'id' | 'name' | 'url' | 'description' | 'fits'>;

export type NewCandidate = KnownCandidate & Pick<StoredCandidate, 'visitId'>;

type Verdict = Pick<StoredCandidate, 'id' | 'status' | 'held' | 'findings'>;

export async function addCandidates(change: RunChange, found: NewCandidate[]): Promise<void> {
  const { tx, run } = change;
  if (found.length === 0) return;
  const rows = found.map((candidate) => ({
    ...candidate,
    visitId: candidate.visitId?.toString(),
    position: run.generated++,
  }));
  await tx.$executeRaw`
    INSERT INTO candidates (run_id, id, position, name, url, description, visit_id, fits)
    SELECT ${run.id}, * FROM json_to_recordset(${asRecords(rows)}::json)
      AS found (id text, position int, name text, url text, description text, "visitId" bigint, fits int)`;
  for (const candidate of found) {
    run.odds = counted(run.odds, candidate.fits, 'tried');
    announce(change, 'findall.candidate.generated', { ...candidate, status: 'generated', findings: [] });
  }
  await change.owe(found.map(({ id }) => ({ kind: 'evaluate', candidateId: id })));
}

export async function recordVerdict(change: RunChange, candidate: KnownCandidate, findings: Finding[]): Promise<void> {
  const { run } = change;
  change.cite(findings);
  run.verdicts = findings.map(({ verdict = 'unknown' }, index) => {
    const counts = run.verdicts[index] ?? { met: 0, not_met: 0, unknown: 0 };
    return { ...counts, [verdict]: counts[verdict] + 1 };
  });
  if (findings.some(({ verdict }) => verdict !== 'met')) {
    run.unmatched++;
    run.misses++;
    publishVerdict(change, candidate, 'unmatched', findings);
  } else if (run.matched < run.matchLimit) {
    await recordMatch(change, candidate, findings);
  } else {
    run.held++;
    change.postpone(saveVerdicts, [{ id: candidate.id, status: 'generated', held: true, findings }]);
  }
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
  for (const row of rows) await recordMatch(change, row, toStoredCandidate(row).findings);
}

export async function discard(change: RunChange, id: string, reason: string): Promise<void> {
  change.run.discarded++;
  await publish(change, 'findall.candidate.discarded', id, { status: 'discarded', discardReason: reason });
}

export async function recordEnrichment(change: RunChange, id: string, added: Finding[]): Promise<void> {
  change.run.unenriched--;
  change.cite(added);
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

async function recordMatch(change: RunChange, candidate: KnownCandidate, findings: Finding[]): Promise<void> {
  change.run.matched++;
  change.run.misses = 0;
  change.run.odds = counted(change.run.odds, candidate.fits, 'matched');
  publishVerdict(change, candidate, 'matched', findings);
  await oweEnrichments(change, [candidate.id], 0);
}

function publishVerdict(
  change: RunChange,
  candidate: KnownCandidate,
  status: 'matched' | 'unmatched',
  findings: Finding[],
): void {
  change.postpone(saveVerdicts, [{ id: candidate.id, status, held: false, findings }]);
  announce(change, `findall.candidate.${status}`, { ...candidate, status, findings });
}

async function saveVerdicts(change: RunChange, verdicts: Verdict[]): Promise<void> {
  await change.tx.$executeRaw`
    UPDATE candidates SET status = verdict.status, held = verdict.held, findings = verdict.findings
    FROM json_to_recordset(${asRecords(verdicts)}::json) AS verdict (id text, status match_status, held boolean, findings json)
    WHERE candidates.id = verdict.id AND candidates.id = ANY(${verdicts.map(({ id }) => id)})`;
  if (verdicts.some(({ status }) => status !== 'unmatched')) await updateCoverage(change);
}

async function publish(
  change: RunChange,
  type: CandidateEventType,
  id: string,
  edits: Partial<StoredCandidate>,
): Promise<void> {
  const data = { ...edits, findings: edits.findings && asJson(edits.findings) };
  announce(change, type, toStoredCandidate(await change.tx.candidate.update({ where: { id }, data })));
}

function announce(change: RunChange, type: CandidateEventType, candidate: ShownCandidate): void {
  change.emit({ type, data: presentCandidate(candidate) });
}
