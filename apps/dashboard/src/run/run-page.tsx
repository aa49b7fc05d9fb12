import { useMemo, useState } from 'react';
import { Failure, Loading } from '../controls/states.js';
import { useTitle } from '../frame/route.js';
import { columnsOfSchema } from '../table/columns.js';
import { Results } from '../table/results.js';
import { labelOf, moment, sourceName } from '../text/format.js';
import { Insights } from './insights.js';
import type { LiveRun } from './live-run.js';
import { RunActions } from './run-actions.js';
import { type DialogName, RunDialog } from './run-dialogs.js';
import { RunNotices } from './run-notices.js';
import { RunPill } from './status.js';
import { useLiveRun } from './use-live-run.js';

export function RunPage({ id }: { id: string }) {
  const { live, error, follow } = useLiveRun(id);
  useTitle(live?.schema.objective ?? 'Run');
  if (live) return <Run live={live} lost={error} follow={follow} />;
  return error ? <Failure error={error} retry={follow} /> : <Loading />;
}

function Run({ live, lost, follow }: { live: LiveRun; lost?: Error; follow: () => void }) {
  const { run, schema, candidates } = live;
  const [dialog, setDialog] = useState<DialogName | null>(null);
  const [refusal, setRefusal] = useState<Error | null>(null);
  const columns = useMemo(() => columnsOfSchema(schema), [schema]);
  const controls = { live, follow, open: setDialog };
  return (
    <div className="workbench">
      <header>
        <div className="heading">
          <h1 title={schema.objective}>{schema.objective}</h1>
          <div className="facts">
            <span role="status" aria-label="Run status">
              <RunPill run={run} />
            </span>
            <span>{labelOf(run.generator)} tier</span>
            <span>{run.judge === 'rules' ? 'Rules judge, no model' : run.judge}</span>
            <span>{schema.sources?.map(sourceName).join(', ')}</span>
            <span>{moment(run.created_at)}</span>
          </div>
        </div>
        <RunActions {...controls} onError={setRefusal} />
      </header>
      <RunNotices {...controls} lost={lost} refusal={refusal} />
      <Results
        candidates={candidates}
        columns={columns}
        isActive={run.status.status === 'queued' || run.status.status === 'running'}
        firstTab={run.generator === 'preview' ? 'all' : 'matched'}
        nothing={run.status.is_active ? 'No candidates yet' : 'No candidates were found'}
        aside={<Insights live={live} />}
      />
      {dialog && <RunDialog name={dialog} live={live} follow={follow} onClose={() => setDialog(null)} />}
    </div>
  );
}
