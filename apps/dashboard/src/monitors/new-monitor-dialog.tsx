import type { Monitor } from '#contract';
import { MONITORS } from '../api/client.js';
import { Dialog } from '../controls/dialog.js';
import { Field, WebhookInput } from '../controls/field.js';
import { goTo } from '../frame/route.js';
import { useSession } from '../session/session.js';

export function NewMonitorDialog({ runId, onClose }: { runId: string; onClose: () => void }) {
  const { client } = useSession();
  async function submit(field: (name: string) => string) {
    const { monitor_id } = await client.post<Monitor>(MONITORS, {
      findall_id: runId,
      schedule: field('schedule'),
      recheck: field('recheck') === 'on',
      ...(field('timezone') && { timezone: field('timezone') }),
      ...(field('webhook') && { webhook: { url: field('webhook') } }),
    });
    goTo(`monitors/${monitor_id}`);
  }
  return (
    <Dialog title="Make a monitor" action="Make monitor" submit={submit} onClose={onClose}>
      <p className="muted">It repeats this run on a schedule, and reports only what is new.</p>
      <div className="pair">
        <Field label="Schedule" hint="Plain English or cron">
          <input name="schedule" required defaultValue="every Monday at 9 AM" />
        </Field>
        <Field label="Time zone" hint="Empty, if the schedule has one">
          <input name="timezone" defaultValue={Intl.DateTimeFormat().resolvedOptions().timeZone} />
        </Field>
      </div>
      <Field label="Webhook (optional)">
        <WebhookInput name="webhook" />
      </Field>
      <label className="row tight">
        <input name="recheck" type="checkbox" />
        Also judge known matches again, and report what changed
      </label>
    </Dialog>
  );
}
