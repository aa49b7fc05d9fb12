import type { FindAllResult } from '#contract';
import { eventId, type Transaction } from '#platform';
import { withFindings } from '../judging/findings.js';
import type { Run } from '../run/run.js';
import { presentCandidate, presentRun } from './wire.js';

const PAGE = 200;

/** A `FindAllResult` as pieces of JSON. As rows and objects, a large run's would take many times the memory. */
export async function writeResult(tx: Transaction, run: Run): Promise<Buffer[]> {
  const pages: Buffer[] = [];
  const matched: FindAllResult['matched_candidates'] = [];
  for (let from = 0; from < run.generated; from += PAGE) {
    const rows = await tx.candidate.findMany({
      where: { runId: run.id, position: { gte: from, lt: from + PAGE } },
      orderBy: { position: 'asc' },
    });
    const candidates = (await withFindings(tx, rows)).map(presentCandidate);
    for (const { candidate_id, name, url, match_status } of candidates)
      if (match_status === 'matched') matched.push({ candidate_id, name, url, match_status });
    if (rows.length > 0) pages.push(Buffer.from((pages.length > 0 ? ',' : '') + membersOf(candidates)));
  }
  const before = { findall_id: run.id, run: presentRun(run) } satisfies Partial<FindAllResult>;
  const after: Omit<FindAllResult, keyof typeof before | 'candidates'> = {
    matched_candidates: matched,
    last_event_id: eventId(run.id, run.lastEvent),
  };
  return [Buffer.from(`{${membersOf(before)},"candidates":[`), ...pages, Buffer.from(`],${membersOf(after)}}`)];
}

function membersOf(value: object): string {
  return JSON.stringify(value).slice(1, -1);
}
