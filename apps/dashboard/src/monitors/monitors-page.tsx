import { Radar } from 'lucide-react';
import type { Monitor, MonitorRun } from '#contract';
import { MONITORS } from '../api/client.js';
import { useList } from '../api/use-api.js';
import { Listing, ListPage } from '../controls/listing.js';
import { Empty } from '../controls/states.js';
import { StatusPill } from '../run/status.js';
import { count, labelOf, moment } from '../text/format.js';

export function MonitorsPage() {
  const monitors = useList<Monitor>(MONITORS, 'monitors', 5_000);
  return (
    <ListPage title="Monitors" about="Runs that repeat on a schedule, and report only what is new.">
      <Listing
        list={monitors}
        keyOf={({ monitor_id }) => monitor_id}
        empty={
          <Empty icon={Radar} title="No monitors yet">
            <p>
              Open one of your <a href="#/runs">runs</a>, and choose “Make a monitor” from its menu.
            </p>
          </Empty>
        }
        columns={{
          Objective: ({ monitor_id, objective }) => (
            <a className="row-link" href={`#/monitors/${monitor_id}`}>
              {objective}
            </a>
          ),
          Status: ({ status }) => <MonitorPill status={status} />,
          Schedule: ({ schedule }) => schedule,
          'Last run': ({ last_run }) => (last_run ? <Outcome run={last_run} /> : 'None yet'),
          'Next run': ({ next_runs: [next] }) => (next ? moment(next) : 'None'),
        }}
      />
    </ListPage>
  );
}

export function MonitorPill({ status }: Pick<Monitor, 'status'>) {
  return <span className={`pill dotted ${status === 'active' ? 'good' : ''}`}>{labelOf(status)}</span>;
}

export function Outcome({ run }: { run: MonitorRun }) {
  const isOrdinary = run.status === 'completed' && run.termination_reason !== 'insufficient_funds';
  return (
    <span className="row tight">
      {!isOrdinary && <StatusPill {...run} />}
      {run.ended_at && `${count(run.new_count)} new, ${count(run.changed_count)} changed`}
    </span>
  );
}
