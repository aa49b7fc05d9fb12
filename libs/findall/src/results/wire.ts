import type { Candidate, ConditionStats, Enrichment, FindAllRun, FindAllSchema, OutputField } from '#contract';
import { basisOf, type Finding, presentMcpServers, presentPolicy } from '#research';
import { hasEnded, presentError, presentWaiting, warningsOf } from '#runs';
import { NO_VERDICTS, presentCondition } from '../conditions/conditions.js';
import type { NewEnrichment } from '../enrichment/enrichments.js';
import type { StoredCandidate } from '../judging/findings.js';
import type { Run, RunChange } from '../run/run.js';

export function presentRun(run: Run): FindAllRun {
  return {
    findall_id: run.id,
    status: {
      status: run.status,
      is_active: !hasEnded(run),
      metrics: { generated_candidates_count: run.generated, matched_candidates_count: run.matched },
      termination_reason: hasEnded(run) ? run.terminationReason : null,
    },
    generator: run.generator,
    metadata: run.metadata,
    created_at: run.createdAt.toISOString(),
    modified_at: run.modifiedAt.toISOString(),
    judge: run.judge,
    usage: run.usage,
    max_cost_usd: run.maxCostUsd,
    coverage: run.coverage,
    condition_stats: conditionStats(run),
    unread_pages: run.unread,
    warnings: warningsOf(run),
    waiting: presentWaiting(run),
    error: run.status === 'failed' ? presentError(run) : null,
  };
}

function conditionStats({ conditions, verdicts }: Run): ConditionStats[] {
  return conditions.map(({ id, name }) => {
    const { met, not_met, unknown } = verdicts[id] ?? NO_VERDICTS;
    const judged = met + not_met + unknown;
    return { name, met, not_met, unknown, pass_rate: judged > 0 ? Number((met / judged).toFixed(4)) : null };
  });
}

export function presentSchema(run: Run): FindAllSchema {
  const { include, exclude } = run.policy;
  return {
    objective: run.objective,
    entity_type: run.entityType,
    match_conditions: run.conditions.map(presentCondition),
    enrichments: run.enrichments.map((enrichment) => presentEnrichment(enrichment, run.id)),
    generator: run.generator,
    match_limit: run.matchLimit,
    sources: run.sources,
    ...(include.length + exclude.length > 0 && {
      source_policy: presentPolicy(run.policy),
    }),
  };
}

export function announceSchema(change: RunChange): void {
  change.emit({ type: 'findall.schema.updated', data: presentSchema(change.run) });
}

export function presentEnrichment(
  { processor, output_schema, mcp_servers = [] }: NewEnrichment,
  runId?: string,
): Enrichment {
  return {
    processor,
    output_schema,
    ...(mcp_servers.length > 0 && { mcp_servers: presentMcpServers(mcp_servers, runId) }),
  };
}

export type ShownCandidate = Pick<StoredCandidate, 'id' | 'name' | 'url' | 'description' | 'status' | 'findings'> &
  Partial<Pick<StoredCandidate, 'discardReason'>>;

export function presentCandidate(candidate: ShownCandidate): Candidate {
  const { id, name, url, description, status, findings, discardReason = null } = candidate;
  const summary = { candidate_id: id, name, url, description, match_status: status };
  // A held candidate has findings, but they are not published until it becomes a match.
  if (status === 'generated') return summary;
  if (discardReason !== null) return { ...summary, discard_reason: discardReason };
  return {
    ...summary,
    output: Object.fromEntries(findings.map((finding) => [finding.field, presentOutput(finding)])),
    basis: findings.map(basisOf),
  };
}

function presentOutput({ value, verdict }: Finding): OutputField {
  return verdict
    ? { type: 'match_condition', value, is_matched: verdict === 'met', verdict }
    : { type: 'enrichment', value };
}
