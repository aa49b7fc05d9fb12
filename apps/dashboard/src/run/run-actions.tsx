import {
  CircleDollarSign,
  Columns3,
  Ellipsis,
  ListPlus,
  Pencil,
  Radar,
  Square,
  Terminal,
  Trash2,
  Webhook,
} from 'lucide-react';
import { LIMITS } from '#contract';
import { RUNS } from '../api/client.js';
import { useChange } from '../api/use-api.js';
import { WriteButton } from '../controls/button.js';
import { ExportMenu } from '../controls/export-menu.js';
import { Menu } from '../controls/menu.js';
import { goTo } from '../frame/route.js';
import { useSession } from '../session/session.js';
import type { LiveRun } from './live-run.js';
import type { DialogName } from './run-dialogs.js';

export interface RunControls {
  live: LiveRun;
  follow: () => void;
  open: (dialog: DialogName) => void;
}

export function RunActions({ live, open, onError }: RunControls & { onError: (error: Error | null) => void }) {
  const { client, canWrite } = useSession();
  const { findall_id: id, status, generator } = live.run;
  const cancel = useChange(() => client.post(`${RUNS}/${id}/cancel`));
  const whyNot = whyNotExtend(live);
  return (
    <div className="row">
      {status.is_active && (
        <WriteButton
          icon={Square}
          busy={cancel.isPending || status.status === 'cancelling'}
          onClick={() => cancel.mutate(undefined, { onSettled: (_, error) => onError(error) })}
        >
          Cancel
        </WriteButton>
      )}
      <WriteButton icon={Columns3} onClick={() => open('column')}>
        Add column
      </WriteButton>
      <ExportMenu path={`${RUNS}/${id}`} onError={onError} />
      {generator === 'preview' ? (
        <WriteButton kind="primary" icon={Pencil} onClick={() => goTo(`new/${id}`)}>
          Run in full
        </WriteButton>
      ) : (
        <WriteButton
          kind={whyNot ? 'plain' : 'primary'}
          icon={ListPlus}
          disabled={!!whyNot}
          title={whyNot}
          onClick={() => open('extend')}
        >
          Extend
        </WriteButton>
      )}
      <Menu
        icon={Ellipsis}
        label="More actions"
        items={[
          {
            text: 'Make a monitor',
            icon: Radar,
            disabled: !canWrite || generator === 'preview',
            act: () => open('monitor'),
          },
          { text: 'Change the budget', icon: CircleDollarSign, disabled: !canWrite, act: () => open('budget') },
          { text: 'Edit as a new run', icon: Pencil, disabled: !canWrite, act: () => goTo(`new/${id}`) },
          { text: 'Copy as curl', icon: Terminal, act: () => open('curl') },
          { text: 'Webhook deliveries', icon: Webhook, act: () => goTo(`deliveries/${id}`) },
          { text: 'Delete', icon: Trash2, disabled: !canWrite || status.is_active, act: () => open('delete') },
        ]}
      />
    </div>
  );
}

function whyNotExtend({ run: { status }, schema }: LiveRun): string | undefined {
  if ((schema.match_limit ?? 0) >= LIMITS.maxMatches) return 'The run is at the highest limit.';
  const isOpen = status.is_active ? status.status !== 'cancelling' : status.termination_reason === 'match_limit_met';
  return isOpen ? undefined : 'Only a run that is active, or that stopped at its limit, can be extended.';
}
