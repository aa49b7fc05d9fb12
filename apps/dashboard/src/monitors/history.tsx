import type { ChangedRecord, Json, MonitorReport, MonitorRun } from '#contract';
import { useList } from '../api/use-api.js';
import { Button } from '../controls/button.js';
import { Loaded, Notice } from '../controls/states.js';
import { costOf, labelOf, moment, valueText } from '../text/format.js';
import { Outcome } from './monitors-page.js';

interface HistoryProps {
  path: string;
  /** The number of the run whose report is on show. */
  chosen?: number;
  report?: MonitorReport;
  onChoose: (number?: number) => void;
}

export function History({ path, chosen, report, onChoose }: HistoryProps) {
  const history = useList<MonitorRun>(`${path}/runs`, 'runs');
  const entry = (run: MonitorRun) => (
    <div key={run.number} className="entry">
      <button aria-pressed={run.number === chosen} onClick={() => onChoose(run.number)}>
        <span className="row between">
          <strong>Run {run.number}</strong>
          <Outcome run={run} />
        </span>
        <small>
          {[moment(run.started_at), run.scheduled_for ? 'Scheduled' : 'Triggered', run.usage && costOf(run.usage)]
            .filter(Boolean)
            .join(' · ')}
        </small>
      </button>
      {run.number === chosen && (
        <div className="report">
          {run.error && <Notice tone="bad">{run.error}</Notice>}
          {!!report?.new.length && (
            <p>
              <span className="pill good">New</span> {report.new.map(({ name }) => name).join(', ')}
            </p>
          )}
          {report?.changed.map((record) => (
            <Changes key={record.candidate_id} record={record} />
          ))}
          {run.findall_id && <a href={`#/runs/${run.findall_id}`}>Open this run</a>}
        </div>
      )}
    </div>
  );
  return (
    <aside className="side history" aria-label="History">
      <h2>History</h2>
      <div className="entry">
        <button aria-pressed={chosen === undefined} onClick={() => onChoose()}>
          <strong>Everything reported</strong>
          <small>Each record as it was last judged</small>
        </button>
      </div>
      <Loaded query={history}>
        {(runs) =>
          runs.length > 0 ? runs.map(entry) : <p className="hint">It has not run yet. “Run now” starts it at once.</p>
        }
      </Loaded>
      {history.hasNextPage && <Button onClick={() => void history.fetchNextPage()}>Show more</Button>}
    </aside>
  );
}

function Changes({ record: { name, change, changes } }: { record: ChangedRecord }) {
  const side = (value: Json, verdict?: string) => valueText(value) || labelOf(verdict ?? 'nothing');
  return (
    <div>
      <p>
        <span className="pill warn">{labelOf(change)}</span> {name}
      </p>
      {changes.map(({ field, old_value, new_value, old_verdict, new_verdict, reasoning }) => (
        <p key={field} className="hint" title={reasoning}>
          {labelOf(field)}: <del>{side(old_value, old_verdict)}</del> → <ins>{side(new_value, new_verdict)}</ins>
        </p>
      ))}
    </div>
  );
}
