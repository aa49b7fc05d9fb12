import { useMemo } from 'react';
import type { ConditionStats, FindAllRun, MatchCondition } from '#contract';
import { RUNS } from '../api/client.js';
import { useGet } from '../api/use-api.js';
import { Notice } from '../controls/states.js';
import { VERDICT_ORDER } from '../table/rows.js';
import { costOf, count, dollars, labelOf } from '../text/format.js';
import { DiscoveryChart } from './discovery-chart.js';
import { discoveryOf, recentYield } from './discovery.js';
import type { LiveRun } from './live-run.js';
import { ENDINGS } from './status.js';

export function Insights({ live }: { live: LiveRun }) {
  const { schema, candidates } = live;
  const { status, findall_id } = live.run;
  // The stream carries cost and pass rates only with a heartbeat, and a change of budget not at all.
  const polled = useGet<FindAllRun>(`${RUNS}/${findall_id}`, {
    refetchInterval: status.is_active ? 1_500 : undefined,
  }).data;
  const run = polled && polled.modified_at > live.run.modified_at ? polled : live.run;
  const curve = useMemo(() => discoveryOf(candidates), [candidates]);
  const [judged, matches] = [curve.length - 1, curve.at(-1) ?? 0];
  const [done, unit] = run.generator === 'preview' ? [judged, 'judged in this preview'] : [matches, 'matches wanted'];
  const limit = schema.match_limit ?? 0;

  return (
    <aside className="side insights" aria-label="Progress">
      <section>
        <p className="figure">
          <strong>{count(done)}</strong> of {count(limit)} {unit}
        </p>
        <progress aria-label="Progress to the limit" max={limit} value={done} />
        <p className="hint">
          {count(judged)} judged of {count(candidates.length)} found.{' '}
          {status.termination_reason && ENDINGS[status.termination_reason]}
        </p>
        {run.warnings.length > 0 && (
          <details className="warnings" open={run.warnings.length === 1}>
            <summary>{count(run.warnings.length, 'warning')}</summary>
            {run.warnings.map(({ type, message, count: times = 1 }) => (
              <Notice key={type} tone="warn">
                {message} {times > 1 && <strong>({count(times, 'time')})</strong>}
              </Notice>
            ))}
          </details>
        )}
      </section>
      <Cost run={run} />
      <section>
        <h2>Conditions</h2>
        {schema.match_conditions.map((condition) => (
          <PassRate
            key={condition.name}
            condition={condition}
            stats={run.condition_stats.find(({ name }) => name === condition.name)}
          />
        ))}
      </section>
      <section>
        <h2>Discovery</h2>
        {judged > 0 && <DiscoveryChart curve={curve} coverage={run.coverage} />}
        <Outlook run={run} curve={curve} usesWeb={schema.sources?.includes('web') ?? false} />
      </section>
    </aside>
  );
}

function PassRate({ condition, stats }: { condition: MatchCondition; stats?: ConditionStats }) {
  const rate = stats?.pass_rate ?? null;
  return (
    <div className="pass-rate">
      <p className="row between tight">
        <span>{condition.description}</span>
        {rate !== null && <strong title="Pass rate">{Math.round(rate * 100)}%</strong>}
      </p>
      <div className="shares">
        {VERDICT_ORDER.map(
          (verdict) =>
            !!stats?.[verdict] && <span key={verdict} className={verdict} style={{ flexGrow: stats[verdict] }} />,
        )}
      </div>
      <p className="hint">
        {VERDICT_ORDER.map((verdict) => `${count(stats?.[verdict] ?? 0)} ${labelOf(verdict).toLowerCase()}`).join(
          ' · ',
        )}
      </p>
    </div>
  );
}

function Outlook({
  run: { coverage, status, generator },
  curve,
  usesWeb,
}: {
  run: FindAllRun;
  curve: number[];
  usesWeb: boolean;
}) {
  const { judged, matched } = recentYield(curve);
  if (judged === 0) return <p className="hint">The curve starts with the first verdict.</p>;
  const couldGrow = status.termination_reason === 'match_limit_met' && generator !== 'preview' && matched > 0;
  return (
    <>
      <p>
        {count(matched)} of the last {count(judged)} matched{couldGrow ? ', so extending may find more' : ''}.
      </p>
      {coverage ? (
        <p className="hint legend">
          An estimated {count(coverage.estimated_matches)} in all, likely {count(coverage.low)} to{' '}
          {count(coverage.high)}, going by {count(coverage.sources, 'source')}.
        </p>
      ) : (
        <p className="hint">
          {usesWeb
            ? 'The total is estimated once several sites have named the same matches.'
            : 'The total is estimated only for runs on the web.'}
        </p>
      )}
    </>
  );
}

function Cost({ run: { usage, max_cost_usd } }: { run: FindAllRun }) {
  const used = [
    count(usage.model_calls, 'model call'),
    count(usage.input_tokens + usage.output_tokens, 'token'),
    count(usage.searches, 'search', 'searches'),
    count(usage.pages, 'page'),
  ];
  return (
    <section className="cost">
      <div className="row between">
        <h2>Cost so far</h2>
        <p>
          <strong>{costOf(usage)}</strong>
          {max_cost_usd !== null && <span className="muted"> of {dollars(max_cost_usd)}</span>}
        </p>
      </div>
      <p className="hint">{used.join(' · ')}</p>
      {usage.cost_usd === null && (
        <p className="hint">
          No price is known for {usage.unpriced.join(', ')}. Add it to <code>MUSTER_PRICES</code> to see the cost.
        </p>
      )}
    </section>
  );
}
