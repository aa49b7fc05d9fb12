import type { Candidate, EntityRef, MonitorRecord, MonitorReport } from '#contract';
import { candidatesOf, exclusionsOf, joinAliases, ownUrl, type Run, unreached } from '#findall';
import { Roster } from '#identity';
import type { Prisma, Transaction } from '#platform';
import { compare, type History } from './compare.js';
import type { Entity } from './monitor.js';

export type Remembered = Omit<Entity, 'record' | 'sourceIds'>;

/** Without the records, which are most of the bytes. */
export function readPool(db: Transaction, monitorId: string): Promise<Remembered[]> {
  return db.entity.findMany({
    where: { monitorId },
    omit: { record: true, sourceIds: true },
    orderBy: { id: 'asc' },
  });
}

/** Takes in what an ended run judged, and returns what that makes new or changed. */
export async function absorb(tx: Transaction, monitorId: string, run: Run): Promise<MonitorReport> {
  const known = new Roster<Remembered>(run.entityType);
  for (const entity of await readPool(tx, monitorId)) {
    if (entity.standing === 'excluded') continue;
    for (const { name, url } of entity.aliases) known.add({ name, url: ownUrl(url) }, entity);
  }

  const report: MonitorReport = { new: [], changed: [] };
  const added: Prisma.EntityCreateManyInput[] = [];
  // The run has already told its candidates apart, so no two of them can be the same entity.
  const taken = new Set<Remembered>();
  for (const { aliases, isIncomplete, ...candidate } of await candidatesOf(tx, run)) {
    const { name, url, match_status: status } = candidate;
    const entity = aliases
      .map((alias) => known.find({ name: alias.name, url: ownUrl(alias.url) }))
      .find((one) => one && !taken.has(one));
    if (entity) taken.add(entity);
    if (status !== 'matched' && status !== 'unmatched') continue;

    const stored = entity && (await tx.entity.findUniqueOrThrow({ where: { id: entity.id } }));
    const earlier = stored?.record ? { record: stored.record, history: await historyOf(tx, stored) } : null;
    const record = recordOf(candidate, earlier, run, report);
    const data = {
      name,
      url,
      aliases: joinAliases(aliases, entity?.aliases ?? []),
      standing: status === 'unmatched' && record ? ('lapsed' as const) : status,
      judgedAt: isIncomplete ? null : run.createdAt,
      record: record ?? undefined,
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
  const excluded = await exclusionsOf(tx, run);
  const listed = run.listed ? await candidatesOf(tx, run) : [];
  const unjudged = listed.filter(({ match_status }) => match_status === 'generated' || match_status === 'discarded');
  const rowsOf = (entities: EntityRef[], standing: 'excluded' | 'unmatched') =>
    entities.map(({ name, url }) => ({ monitorId, name, url, aliases: [{ name, url }], standing }));
  await tx.entity.createMany({
    data: [...rowsOf(excluded, 'excluded'), ...rowsOf([...unjudged, ...(await unreached(tx, run.id))], 'unmatched')],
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
