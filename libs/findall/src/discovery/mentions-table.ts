import { asRecords, type Transaction } from '#platform';
import type { RunChange } from '../run/run.js';
import type { Mention } from './mention.js';

type Owner = { candidateId: string } | { prospectId: string };

export async function addMentions({ tx, run }: RunChange, mentions: (Mention & Owner)[]): Promise<void> {
  if (mentions.length === 0) return;
  const rows = mentions.map(({ name, description, url, via: [link] = [], linked = [], source, visit, ...owner }) => ({
    ...('candidateId' in owner ? { candidateId: owner.candidateId } : { prospectId: owner.prospectId, description }),
    name,
    url,
    link,
    linked,
    sourceId: source?.id,
    own: source?.own ?? false,
    visitId: visit?.id,
    publisher: visit?.publisher,
  }));
  await tx.$executeRaw`
    INSERT INTO mentions (
      run_id, candidate_id, prospect_id, name, description, url, link, linked, source_id, own, visit_id, publisher
    )
    SELECT ${run.id}, * FROM json_to_recordset(${asRecords(rows)}::json) AS mention (
      "candidateId" text, "prospectId" bigint, name text, description text, url text, link text, linked text[],
      "sourceId" text, own boolean, "visitId" bigint, publisher text
    )`;
}

/** In the order they were made. */
export async function mentionsOfProspect(db: Transaction, id: string): Promise<(Mention & { id: bigint })[]> {
  const rows = await db.mention.findMany({
    where: { prospectId: BigInt(id) },
    include: { source: { select: { id: true, url: true } }, prospect: { select: { fits: true } } },
    orderBy: { id: 'asc' },
  });
  return rows.map(({ id, name, description, url, own, source, visitId, publisher, prospect }) => ({
    id,
    name,
    description,
    url,
    source: source && { ...source, own },
    ownSource: own ? source?.id : null,
    visit: visitId !== null && publisher !== null ? { id: String(visitId), publisher } : undefined,
    fits: prospect?.fits ?? undefined,
  }));
}
