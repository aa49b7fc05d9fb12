import { query } from '../../test/support/database.js';
import { announcementKey } from './receiver.js';
import type { Frame, RunRecord, TrialRecord } from './record.js';
import type { Seen } from './users.js';

const candidates = (condition: string) => `(SELECT count(*) FROM candidates WHERE run_id = runs.id AND ${condition})`;

/** For each of a run's conditions and each verdict, a count under a name such as "anvils met". */
const byVerdict = (count: string) => `(
  SELECT coalesce(jsonb_object_agg(conditions.name || ' ' || given, ${count}), '{}')
  FROM conditions, unnest(enum_range(NULL::verdict)) AS given WHERE conditions.run_id = runs.id
)`;

// A task has no row in findall_runs, and no candidates.
const RUNS = `
  SELECT id,
    jsonb_build_object(
      'generated', coalesce(generated, 0), 'matched', coalesce(matched, 0), 'unmatched', coalesce(unmatched, 0),
      'discarded', coalesce(discarded, 0), 'held', coalesce(held, 0), 'events', last_event, 'open steps', 0
    ) || ${byVerdict('coalesce((verdicts -> conditions.id ->> given::text)::int, 0)')} AS counters,
    jsonb_build_object(
      'generated', ${candidates('true')}, 'matched', ${candidates(`status = 'matched'`)},
      'unmatched', ${candidates(`status = 'unmatched'`)}, 'discarded', ${candidates(`status = 'discarded'`)},
      'held', ${candidates('held')},
      'events', (SELECT count(*) FROM events WHERE run_id = runs.id),
      'open steps', (SELECT count(*) FROM steps WHERE run_id = runs.id AND (state <> 'waiting' OR kind = 'enrich'))
    ) || ${byVerdict('(SELECT count(*) FROM findings WHERE condition_id = conditions.id AND verdict = given)')} AS rows,
    ARRAY(SELECT json FROM events WHERE run_id = runs.id ORDER BY number) AS log
  FROM runs LEFT JOIN findall_runs ON run_id = id`;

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
      announcements: announcementsIn(run.id, log, run.stops.length),
    };
  });
  return { runs, orphans: [...stored.keys()] };
}

/**
 * Read from the events and not from the outbox, which is under test. Every run asks for all of these. A status is news
 * again after each of the `restarts` that the run's user asked for.
 */
export function announcementsIn(runId: string, log: Frame[], restarts: number): RunRecord['announcements'] {
  let ends = 0;
  return log.flatMap(({ json }) => {
    const { type, timestamp, data, run } = JSON.parse(json);
    const one = (as: string, about: string) => ({
      key: announcementKey(runId, timestamp, as, data?.candidate_id),
      news: `${as} ${about}`,
      at: Date.parse(timestamp),
    });
    if (type.startsWith('findall.candidate.')) return one(type, data.candidate_id);
    const state = type === 'findall.status' ? data.status : type === 'task_run.state' ? run : null;
    if (!state) return [];
    const stretch = `after ${Math.min(ends, restarts)} restarts`;
    if (!state.is_active) ends++;
    if (type === 'findall.status') return one(`findall.run.${state.status}`, stretch);
    return state.is_active ? [] : one('task_run.status', stretch);
  });
}
