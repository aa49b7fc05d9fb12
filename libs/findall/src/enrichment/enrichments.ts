import { type Enrichment, LOOKUP_WARNINGS } from '#contract';
import { newId, Prisma } from '#platform';
import type { StoredMcpServer } from '#research';
import type { NewStep } from '#runs';
import { readOutputSchema, type SchemaField } from '#schema';
import { forgetFailedLookups } from '../judging/findings.js';
import type { RunChange } from '../run/run.js';

/** As a request gave it, with the credentials of its servers sealed. */
export interface NewEnrichment extends Omit<Enrichment, 'mcp_servers'> {
  mcp_servers?: StoredMcpServer[];
}

export interface StoredEnrichment extends NewEnrichment {
  id: string;
}

/** A column of `StoredEnrichment[]`, for a query on `runs`. */
export const ENRICHMENTS_OF_RUN = Prisma.sql`array_to_json(ARRAY(
  SELECT json_build_object('id', id, 'processor', processor, 'output_schema', output_schema, 'mcp_servers', mcp_servers)
  FROM enrichments WHERE run_id = runs.id ORDER BY position
))`;

export function fieldsOf(enrichment: Pick<Enrichment, 'output_schema'>): SchemaField[] {
  return readOutputSchema(enrichment.output_schema.json_schema, []);
}

/** Adds them for the matches so far, and for those to come. */
export async function addEnrichments(change: RunChange, given: NewEnrichment[]): Promise<void> {
  const { tx, run } = change;
  if (given.length === 0) return;
  const added = given.map((enrichment) => ({ ...enrichment, id: newId('enrichment') }));
  await tx.enrichment.createMany({
    data: added.map(({ id, processor, output_schema, mcp_servers = [] }, index) => ({
      id,
      runId: run.id,
      position: run.enrichments.length + index,
      processor,
      outputSchema: output_schema,
      mcpServers: mcp_servers,
    })),
  });
  run.enrichments = [...run.enrichments, ...added];
  const matches = await tx.candidate.findMany({
    where: { runId: run.id, status: 'matched' },
    select: { id: true },
    orderBy: { position: 'asc' },
  });
  await change.enqueue(matches.flatMap(({ id }) => enrichSteps(id, added)));
}

/** For a run that has no matches yet. */
export async function replaceEnrichments(change: RunChange, given: NewEnrichment[]): Promise<void> {
  await change.tx.enrichment.deleteMany({ where: { runId: change.run.id } });
  change.run.enrichments = [];
  await addEnrichments(change, given);
}

/** A repeat that brings credentials replaces those kept, which is how a run gets a new token or a new key. */
export async function renewCredentials(
  { tx, run }: RunChange,
  kept: StoredEnrichment,
  repeat: NewEnrichment,
): Promise<void> {
  const mcpServers = (kept.mcp_servers ?? []).map((server, index) => ({
    ...server,
    sealed: repeat.mcp_servers?.[index]?.sealed ?? server.sealed,
  }));
  await tx.enrichment.updateMany({ where: { id: kept.id }, data: { mcpServers } });
  run.enrichments = run.enrichments.map((one) => (one === kept ? { ...kept, mcp_servers: mcpServers } : one));
}

export function enrichSteps(candidateId: string, enrichments: { id: string }[]): NewStep[] {
  return enrichments.map(({ id }) => ({ kind: 'enrich', input: { candidateId, enrichmentId: id } }));
}

/** Looks up again the values whose lookup failed, and says for how many matches. */
export async function retryLookups(change: RunChange): Promise<number> {
  const failed = await forgetFailedLookups(
    change.tx,
    change.run.enrichments.map(({ id }) => id),
  );
  await change.enqueue(failed.map((input) => ({ kind: 'enrich', input })));
  for (const type of LOOKUP_WARNINGS) change.withdrawWarning(type);
  return failed.length;
}
