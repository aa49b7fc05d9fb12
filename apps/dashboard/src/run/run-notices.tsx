import { unfinishedIn } from '#contract';
import { isPassing, RefusedError, RUNS } from '../api/client.js';
import { useChange } from '../api/use-api.js';
import { WriteButton } from '../controls/button.js';
import { Notice } from '../controls/states.js';
import { useSession } from '../session/session.js';
import { ResumeNotice } from './resume-notice.js';
import type { RunControls } from './run-actions.js';
import { WaitingNotice } from './waiting-notice.js';

export function RunNotices({
  live,
  follow,
  open,
  lost,
  refusal,
}: RunControls & { lost?: Error; refusal: Error | null }) {
  const { run } = live;
  const { client } = useSession();
  const confirm = useChange(() => client.post(`${RUNS}/${run.findall_id}/confirm`));
  const errors = [refusal, confirm.error, lost && !isPassing(lost) ? lost : null];
  const unfinished = unfinishedIn(run);
  const unread = run.warnings.find(({ type }) => type === 'pages_unread');
  return (
    <div className="notices">
      {lost && isPassing(lost) && (
        <Notice tone="warn">
          {lost instanceof RefusedError ? lost.message : 'The connection was lost.'} Reconnecting, and no row will be
          missed.
        </Notice>
      )}
      {run.waiting && <WaitingNotice id={run.findall_id} waiting={run.waiting} />}
      {unfinished && <ResumeNotice key={live.lastEventId} live={live} follow={follow} unfinished={unfinished} />}
      {errors.map(
        (error, index) =>
          error && (
            <Notice key={index} tone="bad">
              {error.message}
            </Notice>
          ),
      )}
      {unread && (
        <Notice tone="warn">{unread.message} A candidate that they left open is discarded, with the cause.</Notice>
      )}
      {run.status.status === 'action_required' && (
        <Notice
          tone="info"
          action={
            <WriteButton busy={confirm.isPending} onClick={() => confirm.mutate()}>
              Confirm and start
            </WriteButton>
          }
        >
          This run waits for you to review its conditions.
        </Notice>
      )}
      {run.status.termination_reason === 'insufficient_funds' && (
        <Notice tone="warn" action={<WriteButton onClick={() => open('budget')}>Raise the budget</WriteButton>}>
          The run has spent its budget. With more, it goes on from where it stopped.
        </Notice>
      )}
    </div>
  );
}
