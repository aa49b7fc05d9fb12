import { ConflictError, type FindAllRun } from '#contract';
import { checkResumable, hasStep } from '#runs';
import { retryWeb } from '../discovery/visits.js';
import { retryLookups } from '../enrichment/enrichments.js';
import { retryDiscarded } from '../judging/candidates.js';
import { presentRun } from '../results/wire.js';
import type { RunChange } from '../run/run.js';
import { reopenSearch } from '../scheduling/reopen.js';
import { stillNeeded } from '../scheduling/stop-rules.js';

/** Takes an ended run on from where it stopped, and tries again whatever failed for a reason that may have passed. */
export async function resume(change: RunChange): Promise<FindAllRun> {
  const { tx, run } = change;
  checkResumable(run);
  const retried =
    (await retryLookups(change)) + (await retryDiscarded(change)) + (stillNeeded(run) > 0 ? await retryWeb(change) : 0);
  const reason = run.terminationReason;
  if (retried === 0 && (reason === 'match_limit_met' || reason === 'candidates_exhausted')) {
    const hint = reason === 'match_limit_met' && run.generator !== 'preview' ? ' Extend it for more matches.' : '';
    throw new ConflictError(`The run ended with ${reason}, and has nothing to try again.${hint}`);
  }
  // The draft of a schema that is complete costs nothing, and puts it before its user again.
  if (run.inReview && !(await hasStep(tx, run.id, 'draft'))) await change.enqueue([{ kind: 'draft' }]);
  reopenSearch(change);
  return presentRun(run);
}
