import type { FindAllEvent, FindAllResult, FindAllRun, MatchStatus, RunStatus } from '#contract';
import { counted } from '../terminal/text.js';
import { dollars } from './summary.js';
import { briefReason, nextTry } from './waiting.js';

/** A run's counts, kept from a snapshot and the events after it. */
export class Progress {
  run: FindAllRun;
  private readonly candidates: Map<string, MatchStatus>;
  private enriched = 0;

  constructor({ run, candidates }: FindAllResult) {
    this.run = run;
    this.candidates = new Map(candidates.map((one) => [one.candidate_id, one.match_status]));
  }

  note(event: FindAllEvent): void {
    if (event.type === 'error' || event.type === 'findall.schema.updated') return;
    if (event.type === 'findall.status') this.run = event.data;
    else this.candidates.set(event.data.candidate_id, event.data.match_status);
    if (event.type === 'findall.candidate.enriched') this.enriched++;
  }

  /** What matters most comes first, since a narrow terminal cuts the end. */
  line(seconds: number): string {
    const statuses = [...this.candidates.values()];
    const count = (wanted: MatchStatus) => statuses.filter((status) => status === wanted).length;
    const { status, usage, waiting } = this.run;
    const counts = [
      counted(count('matched'), 'match', 'matches'),
      `${statuses.length - count('generated')} of ${statuses.length} judged`,
    ];
    const activity = activityOf(status.status, statuses.length);
    return [
      ...(waiting ? [`waiting, ${nextTry(waiting)}`, briefReason(waiting)] : activity),
      ...(statuses.length > 0 ? counts : []),
      ...(this.enriched > 0 ? [`${this.enriched} enriched`] : []),
      usage.cost_usd === null ? 'cost unknown' : `${dollars(usage.cost_usd)} so far`,
      `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`,
    ].join(' · ');
  }
}

function activityOf(status: RunStatus, candidates: number): string[] {
  if (status === 'running') return candidates > 0 ? [] : ['looking for candidates'];
  return [status === 'action_required' ? 'in review' : status];
}
