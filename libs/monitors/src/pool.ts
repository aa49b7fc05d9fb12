import type { Candidate, EntityRef, MonitorRecord, MonitorReport } from '#contract';
import { aliasesOf, joinAliases, ownUrl, presentCandidate, type Run, toStoredCandidate, unreached } from '#findall';
import { Roster } from '#identity';
import { asJson, type Prisma, type Transaction } from '#platform';
import { compare, type History } from './compare.js';
import type { Entity } from './monitor.js';

export type Remembered = Omit<Entity, 'record' | 'sourceIds'>;

/** Without the records, which are most of the bytes. */
export async function readPool(db: Transaction, monitorId: string): Promise<Remembered[]> {
  const rows = await db.entity.findMany({
    where: { monitorId },
    omit: { record: true, sourceIds: true },
    orderBy: { id: 'asc' },
  });
  return rows as unknown as Remembered[];
}

/** Takes in what an ended run judged, and returns what that makes new or changed. */
export async function absorb(tx: Transaction, monitorId: string, run: Run): Promise<MonitorReport> {
  const known = new Roster<Remembered>(run.entityType);
  for (const entity of await readPool(tx, monitorId)) {
    if (entity.standing === 'excluded') continue;
    for (const { name, url } of entity.aliases) known.add({ name, url: ownUrl(url) }, entity);
  }
  const rows = await tx.candidate.findMany({ where: { runId: run.id }, orderBy: { position: 'asc' } });
  const aliasesById = await aliasesOf(tx, rows);
  const owed = await tx.step.findMany({ where: { runId: run.id, kind: 'enrich' }, select: { candidateId: true } });
  const unenriched = new Set(owed.map(({ candidateId }) => candidateId));

  const report: MonitorReport = { new: [], changed: [] };
  const added: Prisma.EntityCreateManyInput[] = [];
  // The run has already told its candidates apart, so no two of them can be the same entity.
  const taken = new Set<Remembered>();
  for (const row of rows) {
    const aliases = aliasesById.get(row.id) ?? [];
    const entity = aliases
      .map(({ name, url }) => known.find({ name, url: ownUrl(url) }))
      .find((one) => one && !taken.has(one));
    if (entity) taken.add(entity);
    if (row.status !== 'matched' && row.status !== 'unmatched') continue;

    const stored = entity && ((await tx.entity.findUniqueOrThrow({ where: { id: entity.id } })) as unknown as Entity);
    const earlier = stored?.record ? { record: stored.record, history: await historyOf(tx, stored) } : null;
    const record = recordOf(presentCandidate(toStoredCandidate(row)), earlier, run, report);
    const data = {
      name: row.name,
      url: row.url,
      aliases: asJson(joinAliases(aliases, entity?.aliases ?? [])),
      standing: row.status === 'unmatched' && record ? ('lapsed' as const) : row.status,
      judgedAt: unenriched.has(row.id) ? null : run.createdAt,
      record: record ? asJson(record) : undefined,
      sourceIds: [...new Set([...(stored?.sourceIds ?? []), ...sourcesOf(record)])],
    };
    if (entity) await tx.entity.update({ where: { id: entity.id }, data, select: { id: true } });
    else added.push({ ...data, monitorId });
  }
  await tx.entity.createMany({ data: added });
  return report;
}

/** Remembers what a reference run excluded and, if it had a list, the entries that it left without a verdict. */
export async function absorbLists(tx: Transaction, monitorId: string, run: Run): Promise<void> {
  const excluded = await tx.exclusion.findMany({ where: { runId: run.id }, orderBy: { position: 'asc' } });
  const unjudged = run.listed
    ? await tx.candidate.findMany({
        where: { runId: run.id, status: { in: ['generated', 'discarded'] } },
        orderBy: { position: 'asc' },
      })
    : [];
  const rowsOf = (entities: EntityRef[], standing: 'excluded' | 'unmatched') =>
    entities.map(({ name, url }) => ({ monitorId, name, url, aliases: [{ name, url }], standing }));
  await tx.entity.createMany({
    data: [...rowsOf(excluded, 'excluded'), ...rowsOf([...unjudged, ...(await unreached(tx, run))], 'unmatched')],
  });
}

/** The entity's record after this verdict, which is added to the report if it is news. Null if it has never matched. */
function recordOf(
  now: Candidate,
  earlier: { record: MonitorRecord; history: History } | null,
  run: Run,
  report: MonitorReport,
): MonitorRecord | null {
  const judged = { ...now, last_judged_at: run.modifiedAt.toISOString(), findall_id: run.id };
  if (!earlier) {
    if (now.match_status !== 'matched') return null;
    const record = { ...judged, first_reported_at: judged.last_judged_at };
    report.new.push(record);
    return record;
  }
  const { record: before, history } = earlier;
  const { change, changes, held } = compare(before, now, history);
  const record = { ...judged, ...held, candidate_id: before.candidate_id, first_reported_at: before.first_reported_at };
  if (change) report.changed.push({ ...record, change, changes });
  return record;
}

async function historyOf(tx: Transaction, { sourceIds }: Entity): Promise<History> {
  const current = await tx.source.findMany({
    where: { id: { in: sourceIds }, OR: [{ documents: { some: {} } }, { pages: { some: {} } }] },
    select: { id: true },
  });
  return { cited: sourceIds, current: current.map(({ id }) => id) };
}

function sourcesOf(record: MonitorRecord | null): string[] {
  return (record?.basis ?? []).flatMap(({ citations }) => citations.map(({ source_id }) => source_id));
}
