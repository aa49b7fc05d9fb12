import type { CandidateEventType, Warning } from '#contract';
import { asRecords, type CandidateRow } from '#platform';
import type { Finding } from '#research';
import type { NewStep } from '#runs';
import { NO_VERDICTS } from '../conditions/conditions.js';
import { enrichSteps } from '../enrichment/enrichments.js';
import { updateCoverage } from '../results/coverage.js';
import { presentCandidate, type ShownCandidate } from '../results/wire.js';
import { recount } from '../run/recount.js';
import type { RunChange } from '../run/run.js';
import { counted } from '../scheduling/odds.js';
import { roomForMatches, stillNeeded } from '../scheduling/stop-rules.js';
import { insertFindings, type Origin, withFindings } from './findings.js';

// Every change in a candidate's life, each with its counters and its event.

export type KnownCandidate = Pick<CandidateRow, 'id' | 'name' | 'url' | 'description' | 'fits' | 'isRecheck'>;

export type NewCandidate = KnownCandidate & Pick<CandidateRow, 'visitId'>;

const UNJUDGED = 'Could not be judged.';
const DISCARDED: Warning = {
  type: 'candidates_discarded',
  message: 'Some candidates could not be judged. Each has a discard_reason.',
};

/** Where a candidate now stands, with the findings that are new. */
type Standing = Pick<CandidateRow, 'id' | 'status' | 'held'> & { added: (Finding & Origin)[] };

export async function addCandidates(change: RunChange, added: NewCandidate[]): Promise<void> {
  const { tx, run } = change;
  if (added.length === 0) return;
  const rows = added.map((candidate) => ({
    ...candidate,
    visitId: candidate.visitId?.toString(),
    position: run.generated++,
  }));
  await tx.$executeRaw`
    INSERT INTO candidates (run_id, id, position, name, url, description, visit_id, fits, is_recheck)
    SELECT ${run.id}, * FROM json_to_recordset(${asRecords(rows)}::json)
      AS added (id text, position int, name text, url text, description text, "visitId" bigint, fits int, "isRecheck" boolean)`;
  for (const candidate of added) {
    run.odds = counted(run.odds, candidate.fits, 'tried');
    if (candidate.isRecheck) run.rechecksOpen++;
    announce(change, 'findall.candidate.generated', { ...candidate, status: 'generated', findings: [] });
  }
  await change.enqueue(added.map(evaluateStep));
}

/** `findings` has one for each of the run's conditions. */
export async function recordVerdict(
  change: RunChange,
  candidate: KnownCandidate,
  findings: Finding[],
  judge: string,
): Promise<void> {
  const { run } = change;
  change.cite(findings);
  const added = findings.map((finding) => {
    const { verdict = 'unknown', field } = finding;
    const condition = run.conditions.find(({ name }) => name === field);
    if (!condition) throw new Error('A verdict is for no condition of its run.');
    const counts = run.verdicts[condition.id] ?? NO_VERDICTS;
    run.verdicts = { ...run.verdicts, [condition.id]: { ...counts, [verdict]: counts[verdict] + 1 } };
    return { ...finding, verdict, candidateId: candidate.id, conditionId: condition.id, judge };
  });
  const status = findings.every(({ verdict }) => verdict === 'met') ? 'matched' : 'unmatched';
  const held = status === 'matched' && !candidate.isRecheck && roomForMatches(run) <= 0;
  change.postpone(saveStandings, [{ id: candidate.id, status: held ? 'generated' : status, held, added }]);

  if (candidate.isRecheck) run.rechecksOpen--;
  if (held) {
    run.held++;
  } else if (status === 'matched') {
    await recordMatch(change, candidate, findings);
  } else {
    run.unmatched++;
    run.misses++;
    announce(change, 'findall.candidate.unmatched', { ...candidate, status, findings });
  }
}

/** Turns verdicts that landed after the limit was reached into matches, as far as the limit now allows. */
export async function admitHeld(change: RunChange): Promise<void> {
  const { tx, run } = change;
  const rows = await tx.candidate.findMany({
    where: { runId: run.id, held: true },
    orderBy: { position: 'asc' },
    take: roomForMatches(run),
  });
  run.held -= rows.length;
  change.postpone(
    saveStandings,
    rows.map(({ id }): Standing => ({ id, status: 'matched', held: false, added: [] })),
  );
  for (const candidate of await withFindings(tx, rows)) await recordMatch(change, candidate, candidate.findings);
}

export async function discard(change: RunChange, id: string, discardReason: string, retryable = false): Promise<void> {
  const row = await change.tx.candidate.update({
    where: { id },
    data: { status: 'discarded', discardReason, retryable },
  });
  change.run.discarded++;
  if (row.isRecheck) change.run.rechecksOpen--;
  announce(change, 'findall.candidate.discarded', { ...row, findings: [] });
}

export function discardUnjudged(
  change: RunChange,
  id: string,
  { cause, retryable }: { cause: string; retryable: boolean },
): Promise<void> {
  change.warn(DISCARDED);
  return discard(change, id, `${UNJUDGED} ${cause}`, retryable);
}

/** Has those judged again who were discarded for a reason that may have passed, and says how many. Their verdicts are their next events. */
export async function retryDiscarded(change: RunChange): Promise<number> {
  const { tx, run } = change;
  const rows = await tx.candidate.updateManyAndReturn({
    where: { runId: run.id, retryable: true, isRecheck: stillNeeded(run) > 0 ? undefined : true },
    data: { status: 'generated', discardReason: null, retryable: false },
    select: { id: true, position: true },
  });
  if (rows.length === 0) return 0;
  Object.assign(run, await recount(tx, run.id));
  change.withdrawWarning(DISCARDED.type);
  const left = await tx.candidate.count({ where: { runId: run.id, discardReason: { startsWith: UNJUDGED } } });
  for (let count = 0; count < left; count++) change.warn(DISCARDED);
  await change.enqueue(rows.sort((a, b) => a.position - b.position).map(evaluateStep));
  return rows.length;
}

export async function recordEnrichment(change: RunChange, origin: Origin, added: Finding[]): Promise<void> {
  const { tx } = change;
  change.cite(added);
  await tx.$executeRaw(insertFindings(added.map((finding) => ({ ...finding, ...origin }))));
  // Read under the run's lock, because another enrichment of this candidate may have landed since the step began.
  const row = await tx.candidate.findUniqueOrThrow({ where: { id: origin.candidateId } });
  for (const candidate of await withFindings(tx, [row])) announce(change, 'findall.candidate.enriched', candidate);
}

function evaluateStep({ id }: { id: string }): NewStep {
  return { kind: 'evaluate', input: { candidateId: id } };
}

async function recordMatch(change: RunChange, candidate: KnownCandidate, findings: Finding[]): Promise<void> {
  const { run } = change;
  run.matched++;
  if (candidate.isRecheck) run.rechecksMatched++;
  run.misses = 0;
  run.odds = counted(run.odds, candidate.fits, 'matched');
  announce(change, 'findall.candidate.matched', { ...candidate, status: 'matched', findings });
  await change.enqueue(enrichSteps(candidate.id, run.enrichments));
}

async function saveStandings(change: RunChange, standings: Standing[]): Promise<void> {
  const rows = standings.map(({ id, status, held }) => ({ id, status, held }));
  await change.tx.$executeRaw`
    WITH added AS (${insertFindings(standings.flatMap(({ added }) => added))})
    UPDATE candidates SET status = standing.status, held = standing.held
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS standing (id text, status match_status, held boolean)
    WHERE candidates.id = standing.id AND candidates.id = ANY(${standings.map(({ id }) => id)})`;
  if (standings.some(({ status }) => status !== 'unmatched')) await updateCoverage(change);
}

function announce(change: RunChange, type: CandidateEventType, candidate: ShownCandidate): void {
  change.emit({ type, data: presentCandidate(candidate) });
}
