import { Ellipsis, Pause, Play, Trash2, Webhook, Zap } from 'lucide-react';
import { useState } from 'react';
import type { Monitor } from '#contract';
import { MONITORS } from '../api/client.js';
import { useChange, useGet } from '../api/use-api.js';
import { WriteButton } from '../controls/button.js';
import { Dialog } from '../controls/dialog.js';
import { ExportMenu } from '../controls/export-menu.js';
import { Menu } from '../controls/menu.js';
import { Loaded, Notice } from '../controls/states.js';
import { goTo, useTitle } from '../frame/route.js';
import { useSession } from '../session/session.js';
import { moment } from '../text/format.js';
import { MonitorPill } from './monitors-page.js';
import { Records } from './records.js';

export function MonitorPage({ id }: { id: string }) {
  const path = `${MONITORS}/${id}`;
  const query = useGet<Monitor>(path, { refetchInterval: 2_000 });
  useTitle(query.data?.objective ?? 'Monitor');
  return <Loaded query={query}>{(monitor) => <Watched monitor={monitor} path={path} lost={query.error} />}</Loaded>;
}

function Watched({ monitor, path, lost }: { monitor: Monitor; path: string; lost: Error | null }) {
  const { client, canWrite } = useSession();
  const [refusal, setRefusal] = useState<Error | null>(null);
  const [isDeleting, setDeleting] = useState(false);
  const change = useChange((action: string) => client.post(`${path}/${action}`));
  const act = (action: string) => change.mutate(action, { onSettled: (_, error) => setRefusal(error) });
  const { monitor_id, objective, status, schedule, timezone, next_runs, last_run, recheck } = monitor;
  const isPaused = status === 'paused';
  const error = refusal ?? lost;

  return (
    <div className="workbench">
      <header>
        <div className="heading">
          <h1 title={objective}>{objective}</h1>
          <div className="facts">
            <MonitorPill status={status} />
            <span>
              {schedule} ({timezone})
            </span>
            {next_runs[0] && <span>Next: {moment(next_runs[0])}</span>}
            {recheck && <span>Rechecks known matches</span>}
          </div>
        </div>
        <div className="row">
          <WriteButton icon={isPaused ? Play : Pause} onClick={() => act(isPaused ? 'resume' : 'pause')}>
            {isPaused ? 'Resume' : 'Pause'}
          </WriteButton>
          <ExportMenu path={path} onError={setRefusal} />
          <WriteButton
            kind="primary"
            icon={Zap}
            busy={last_run?.ended_at === null}
            disabled={change.isPending}
            onClick={() => act('trigger')}
          >
            Run now
          </WriteButton>
          <Menu
            icon={Ellipsis}
            label="More actions"
            items={[
              { text: 'Webhook deliveries', icon: Webhook, act: () => goTo(`deliveries/${monitor_id}`) },
              { text: 'Delete', icon: Trash2, disabled: !canWrite, act: () => setDeleting(true) },
            ]}
          />
        </div>
      </header>
      <div className="notices">{error && <Notice tone="bad">{error.message}</Notice>}</div>
      <Records path={path} lastRun={last_run} />
      {isDeleting && (
        <Dialog
          title="Delete this monitor?"
          action="Delete"
          isDangerous
          submit={() => client.delete(path).then(() => goTo('monitors'))}
          onClose={() => setDeleting(false)}
        >
          <p className="muted">Its history and pooled results are deleted for good. Its runs stay.</p>
        </Dialog>
      )}
    </div>
  );
}
