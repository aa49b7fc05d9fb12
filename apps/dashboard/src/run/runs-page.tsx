import { Plus, Table2 } from 'lucide-react';
import { useState } from 'react';
import type { ListedRun } from '#contract';
import { RUNS } from '../api/client.js';
import { useList } from '../api/use-api.js';
import { WriteButton } from '../controls/button.js';
import { Choice } from '../controls/choice.js';
import { Listing, ListPage } from '../controls/listing.js';
import { Empty } from '../controls/states.js';
import { goTo } from '../frame/route.js';
import { costOf, count, labelOf, moment, timeOfDay } from '../text/format.js';
import { RunPill } from './status.js';
import { NextTry } from './waiting-notice.js';

const FILTERS = [
  { value: 'all', content: 'All' },
  { value: 'queued,action_required,running,cancelling', content: 'Active' },
  { value: 'completed', content: 'Completed' },
  { value: 'failed,cancelled', content: 'Stopped' },
];

export function RunsPage() {
  const [status, setStatus] = useState('all');
  const runs = useList<ListedRun>(`${RUNS}?limit=50&status=${status}`, 'runs', 4_000);
  const start = (
    <WriteButton kind="primary" icon={Plus} onClick={() => goTo('new')}>
      New run
    </WriteButton>
  );
  return (
    <ListPage title="Runs" about="Every search in this workspace, newest first." action={start}>
      <Choice label="Status" look="segments" value={status} options={FILTERS} onChange={setStatus} />
      <Listing
        list={runs}
        keyOf={(run) => run.findall_id}
        empty={
          <Empty icon={Table2} title={status === 'all' ? 'No runs yet' : 'No runs with this status'}>
            <p>Say what you are looking for, and Muster builds the table.</p>
          </Empty>
        }
        columns={{
          Objective: (run) => (
            <div>
              <div className="row tight">
                <a className="row-link" href={`#/runs/${run.findall_id}`}>
                  {run.objective}
                </a>
                {'monitor_id' in run.metadata && <span className="pill">Monitor</span>}
              </div>
              {run.waiting && (
                <p className="hint">
                  Waiting since {timeOfDay(run.waiting.since)}. {run.waiting.reason} <NextTry waiting={run.waiting} />
                </p>
              )}
            </div>
          ),
          Status: (run) => <RunPill run={run} />,
          Matches: (run) => count(run.status.metrics.matched_candidates_count),
          Candidates: (run) => count(run.status.metrics.generated_candidates_count),
          Tier: (run) => labelOf(run.generator),
          Cost: (run) => costOf(run.usage),
          Started: (run) => moment(run.created_at),
        }}
      />
    </ListPage>
  );
}
