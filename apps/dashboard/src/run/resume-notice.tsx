import { Play } from 'lucide-react';
import type { FindAllRun, Unfinished } from '#contract';
import { RefusedError, RUNS } from '../api/client.js';
import { useChange } from '../api/use-api.js';
import { WriteButton } from '../controls/button.js';
import { Notice } from '../controls/states.js';
import { useSession } from '../session/session.js';
import type { RunControls } from './run-actions.js';
import { ENDINGS } from './status.js';

export function ResumeNotice({
  live: { run, lastEventId },
  follow,
  unfinished,
}: Pick<RunControls, 'live' | 'follow'> & { unfinished: Unfinished }) {
  const { client } = useSession();
  // The key names this end of the run, so a second click or a second tab cannot resume it twice.
  // A refusal may mean that it was resumed from elsewhere, so the run is followed either way.
  const resume = useChange(() =>
    client.postOnce(`${RUNS}/${run.findall_id}/resume`, `resume-${lastEventId}`).finally(follow),
  );
  // Only the server knows whether what failed can be retried. Once it has said no, the offer would mislead.
  if (resume.error instanceof RefusedError && resume.error.status === 409 && unfinished !== 'stopped')
    return <Notice tone="info">{resume.error.message}</Notice>;
  const button = (
    <WriteButton icon={Play} busy={resume.isPending} onClick={() => resume.mutate()}>
      Resume
    </WriteButton>
  );
  return (
    <>
      <Notice tone={run.error ? 'bad' : run.status.status === 'cancelled' ? 'info' : 'warn'} action={button}>
        {explanationOf(run, unfinished)}
      </Notice>
      {resume.error && <Notice tone="bad">{resume.error.message}</Notice>}
    </>
  );
}

function explanationOf({ error, status }: FindAllRun, unfinished: Unfinished): string {
  switch (unfinished) {
    case 'lookups':
      return 'Some lookups failed, so an empty cell may yet have a value. Resume to look those up again.';
    case 'candidates':
      return 'Some searches or candidates failed, so matches may be missing. Resume to retry those whose cause may have passed.';
    case 'stopped': {
      const cause = error?.message ?? (status.termination_reason ? ENDINGS[status.termination_reason] : '');
      return `${cause} Resume to go on from where the run stopped.`;
    }
  }
}
