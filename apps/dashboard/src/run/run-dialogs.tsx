import { LIMITS } from '#contract';
import { RUNS } from '../api/client.js';
import { COLUMN_TYPES, enrichmentOf } from '../compose/enrichment.js';
import { CurlDialog } from '../controls/curl-dialog.js';
import { Dialog } from '../controls/dialog.js';
import { DollarInput, Field } from '../controls/field.js';
import { goTo } from '../frame/route.js';
import { NewMonitorDialog } from '../monitors/new-monitor-dialog.js';
import { useSession } from '../session/session.js';
import { costOf, count } from '../text/format.js';
import type { LiveRun } from './live-run.js';

export type DialogName = 'extend' | 'column' | 'budget' | 'monitor' | 'curl' | 'delete';

interface RunDialogProps {
  name: DialogName;
  live: LiveRun;
  follow: () => void;
  onClose: () => void;
}

export function RunDialog({ name, live: { run, schema }, follow, onClose }: RunDialogProps) {
  const { client, server } = useSession();
  const path = `${RUNS}/${run.findall_id}`;
  // A change may reopen a run whose stream has closed.
  const change = (action: string, body: object) => client.post(`${path}/${action}`, body).then(follow);
  const limit = schema.match_limit ?? 0;

  switch (name) {
    case 'extend': {
      const room = LIMITS.maxMatches - limit;
      const submit = (field: (name: string) => string) =>
        change('extend', { additional_match_limit: Number(field('more')) });
      return (
        <Dialog title="Find more matches" action="Extend" submit={submit} onClose={onClose}>
          <Field label="Further matches" hint={`The limit is now ${count(limit)}. No candidate is judged twice.`}>
            <input name="more" type="number" required min={1} max={room} defaultValue={Math.min(limit, room)} />
          </Field>
        </Dialog>
      );
    }
    case 'column': {
      const submit = (field: (name: string) => string) =>
        change(
          'enrich',
          enrichmentOf({ name: field('name'), description: field('description'), type: field('type') }, run.generator),
        );
      const hint = server.models
        ? undefined
        : 'The rules judge copies the field whose label fits, and otherwise leaves the cell empty.';
      return (
        <Dialog title="Add a column" action="Add column" submit={submit} onClose={onClose}>
          <p className="muted">It is filled in for every match, present and future, with its evidence.</p>
          <div className="pair">
            <Field label="Name">
              <input name="name" required maxLength={LIMITS.fieldNameChars} placeholder="population" />
            </Field>
            <Field label="Type">
              <select name="type">
                {Object.keys(COLUMN_TYPES).map((type) => (
                  <option key={type}>{type}</option>
                ))}
              </select>
            </Field>
          </div>
          <Field label="What to look for (optional)" hint={hint}>
            <textarea name="description" rows={2} maxLength={LIMITS.descriptionChars} />
          </Field>
        </Dialog>
      );
    }
    case 'budget': {
      const submit = (field: (name: string) => string) =>
        change('budget', { max_cost_usd: field('cap') ? Number(field('cap')) : null });
      return (
        <Dialog title="Change the budget" action="Save" submit={submit} onClose={onClose}>
          <Field label="Cost cap, in dollars" hint={`Cost so far: ${costOf(run.usage)}. Leave this empty for no cap.`}>
            <DollarInput name="cap" defaultValue={run.max_cost_usd ?? ''} />
          </Field>
        </Dialog>
      );
    }
    case 'monitor':
      return <NewMonitorDialog runId={run.findall_id} onClose={onClose} />;
    case 'curl':
      return <CurlDialog input={{ ...schema, max_cost_usd: run.max_cost_usd ?? undefined }} onClose={onClose} />;
    case 'delete': {
      const submit = () => client.delete(path).then(() => goTo('runs'));
      return (
        <Dialog title="Delete this run?" action="Delete" isDangerous submit={submit} onClose={onClose}>
          <p className="muted">Its candidates, events and webhook deliveries are deleted for good.</p>
        </Dialog>
      );
    }
  }
}
