import type { Candidate, FindAllEvent, FindAllResult, FindAllRun, FindAllSchema } from '#contract';

/** A run as of one event in its log. */
export interface LiveRun {
  run: FindAllRun;
  schema: FindAllSchema;
  /** In the order found. */
  candidates: Candidate[];
  lastEventId: string;
}

export function fromSnapshot({ run, candidates, last_event_id }: FindAllResult, schema: FindAllSchema): LiveRun {
  return { run, schema, candidates, lastEventId: last_event_id };
}

/** Each event holds the whole of what it is about, so applying one is replacing. */
export function applyEvents(live: LiveRun, events: FindAllEvent[]): LiveRun {
  const next = { ...live };
  let byId: Map<string, Candidate> | undefined;
  for (const event of events) {
    next.lastEventId = event.event_id;
    if (event.type === 'findall.status') next.run = event.data;
    else if (event.type === 'findall.schema.updated') next.schema = event.data;
    else if (event.type !== 'error') {
      byId ??= new Map(live.candidates.map((candidate) => [candidate.candidate_id, candidate]));
      byId.set(event.data.candidate_id, event.data);
    }
  }
  if (byId) next.candidates = [...byId.values()];
  return next;
}
