import type { EntityRef } from '#contract';
import { Name } from '#evidence';
import { digest, type ProspectRow, type Transaction } from '#platform';
import { moveSteps, type NewStep } from '#runs';
import type { RunChange } from '../run/run.js';
import type { Fits } from '../scheduling/odds.js';
import { type Mention, ownUrl } from './mention.js';
import { addMentions } from './mentions-table.js';

type Prospect = Pick<ProspectRow, 'id' | 'key' | 'fits' | 'isLinked'>;

/**
 * Files each mention under its name, with those that are still waiting. So a name on a list of Swiss firms and on a list
 * of old ones comes to fit both conditions, and one page's link serves another's bare name.
 */
export async function addProspects(change: RunChange, mentions: Mention[]): Promise<void> {
  const { tx, run } = change;
  if (mentions.length === 0) return;
  const byKey = byName(mentions);
  const rows = [...byKey].map(([key, alike]) => ({
    key,
    fits: alike.reduce<Fits | null>((all, { fits }) => (fits === undefined ? all : (all ?? 0) | fits), null),
    isLinked: alike.some(({ url }) => url !== null),
  }));
  const prospects = await tx.$queryRaw<(Prospect & { isNew: boolean })[]>`
    INSERT INTO prospects (run_id, key, fits, is_linked)
    SELECT ${run.id}, * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS named (key text, fits int, "isLinked" boolean)
    ON CONFLICT (run_id, key) DO UPDATE
      SET fits = prospects.fits | excluded.fits, is_linked = prospects.is_linked OR excluded.is_linked
    RETURNING id, key, fits, is_linked AS "isLinked", xmax = 0 AS "isNew"`;
  await addMentions(
    change,
    prospects.flatMap(({ id, key }) =>
      (byKey.get(key) ?? []).map((mention) => ({ ...mention, prospectId: String(id) })),
    ),
  );
  await change.enqueue(prospects.filter(({ isNew }) => isNew).map(stepFor));
  await moveSteps(tx, run.id, prospects.filter(({ isNew }) => !isNew).map(stepFor));
}

/** Entries of one name share a prospect, so that the first of any duplicates is kept. */
export function addListed(change: RunChange, list: { name: string; url?: string }[]): Promise<void> {
  return addProspects(
    change,
    list.map(({ name, url = '' }) => ({ name: name.trim(), url: ownUrl(url.trim()), description: null, source: null })),
  );
}

/** Drops the mentions that have been dealt with. Any that came meanwhile keep the prospect, and get it another step. */
export async function closeProspect(change: RunChange, prospectId: string, done: { id: bigint }[]): Promise<void> {
  const { tx } = change;
  const [id, ids] = [BigInt(prospectId), done.map(({ id }) => id)];
  const { count } = await tx.prospect.deleteMany({ where: { id, mentions: { none: { id: { notIn: ids } } } } });
  if (count > 0) return;
  await tx.mention.deleteMany({ where: { id: { in: ids } } });
  await change.enqueue([stepFor(await tx.prospect.findUniqueOrThrow({ where: { id } }))]);
}

/** The entries of a `candidate_list` that the run has not reached. */
export async function unreached(db: Transaction, runId: string): Promise<EntityRef[]> {
  const rows = await db.mention.findMany({
    where: { runId, prospectId: { not: null }, sourceId: null },
    orderBy: { id: 'asc' },
  });
  return rows.map(({ name, url }) => ({ name, url: url ?? '' }));
}

export function linkedFirst(mentions: Mention[]): Mention[] {
  return mentions.toSorted((a, b) => Number(b.url !== null) - Number(a.url !== null));
}

/** No page will give a link for an entry of a list, so it need not wait for one. */
function stepFor({ id, key, fits, isLinked }: Prospect): NewStep {
  return { kind: isLinked || fits === null ? 'identify' : 'admit', key, lane: fits, input: { prospectId: String(id) } };
}

function byName(mentions: Mention[]): Map<string, Mention[]> {
  const groups = new Map<string, Mention[]>();
  for (const mention of mentions) {
    const key = digest(new Name(mention.name).key);
    if (!groups.get(key)?.push(mention)) groups.set(key, [mention]);
  }
  return groups;
}
