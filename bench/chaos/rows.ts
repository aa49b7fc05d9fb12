import { query } from '../../test/support/database.js';
import { announcementKey } from './receiver.js';
import type { Frame, RunRecord, TrialRecord } from './record.js';
import type { Seen } from './users.js';

const candidates = (condition: string) => `(SELECT count(*) FROM candidates WHERE run_id = runs.id AND ${condition})`;

const RUNS = `
  SELECT id,
    json_build_object(
      'generated', generated, 'matched', matched, 'unmatched', unmatched, 'discarded', discarded, 'held', held,
      'unenriched', unenriched, 'events', last_event, 'open steps', 0
    ) AS counters,
    json_build_object(
      'generated', ${candidates('true')}, 'matched', ${candidates(`status = 'matched'`)},
      'unmatched', ${candidates(`status = 'unmatched'`)}, 'discarded', ${candidates(`status = 'discarded'`)},
      'held', ${candidates('held')},
      'unenriched', (SELECT count(*) FROM steps WHERE run_id = runs.id AND kind = 'enrich'),
      'events', (SELECT count(*) FROM events WHERE run_id = runs.id),
      'open steps', (SELECT count(*) FROM steps WHERE run_id = runs.id AND state <> 'waiting')
    ) AS rows,
    ARRAY(SELECT json FROM events WHERE run_id = runs.id ORDER BY number) AS log
  FROM runs`;

/** Sets what the database holds beside what the users saw. */
export async function withRows(url: string, seen: Seen[]): Promise<Pick<TrialRecord, 'runs' | 'orphans'>> {
  const stored = new Map((await query(url, RUNS)).map((row) => [row.id as string, row]));
  const runs = seen.map(({ metrics, ...run }): RunRecord => {
    const { counters = {}, rows = {}, log: texts = [] } = stored.get(run.id) ?? {};
    stored.delete(run.id);
    const log = texts.map((json: string) => ({ id: JSON.parse(json).event_id, json }));
    return {
      ...run,
      counters: { ...counters, ...metrics },
      rows: { ...rows, generated_candidates_count: rows.generated, matched_candidates_count: rows.matched },
      log,
      announcements: announcementsIn(run.id, log),
    };
  });
  return { runs, orphans: [...stored.keys()] };
}

/** Read from the events and not from the outbox, which is under test. Every run asks for all of these. */
export function announcementsIn(runId: string, log: Frame[]): RunRecord['announcements'] {
  return log.flatMap(({ json }) => {
    const { type, timestamp, data, run } = JSON.parse(json);
    const one = (as: string) => ({ key: announcementKey(runId, as, data?.candidate_id), at: Date.parse(timestamp) });
    if (type === 'findall.status') return one(`findall.run.${data.status.status}`);
    if (type === 'task_run.state' && !run.is_active) return one('task_run.status');
    return type.startsWith('findall.candidate.') ? one(type) : [];
  });
}
