import type { EntityRef } from '#contract';
import type { Transaction } from '#platform';

const MOST_ALIASES = 8;

/** The names and addresses under which a run met each of these candidates, its own first. */
export async function aliasesOf(
  db: Transaction,
  candidates: ({ id: string } & EntityRef)[],
): Promise<Map<string, EntityRef[]>> {
  const aliases = new Map(candidates.map(({ id, name, url }) => [id, [{ name, url }]]));
  // A mention with no address is left out, since a bare name would claim every namesake.
  const seen = await db.$queryRaw<({ id: string } & EntityRef)[]>`
    SELECT candidate_id AS id, name, address AS url
    FROM mentions, unnest(ARRAY[url, link]) AS address
    WHERE candidate_id = ANY(${[...aliases.keys()]}) AND url IS NOT NULL AND address IS NOT NULL
    GROUP BY 1, 2, 3 ORDER BY min(mentions.id)`;
  for (const { id, ...alias } of seen) aliases.set(id, joinAliases(aliases.get(id) ?? [], [alias]));
  return aliases;
}

export function joinAliases(...lists: EntityRef[][]): EntityRef[] {
  const distinct = new Map(lists.flat().map(({ name, url }) => [`${name}\n${url}`, { name, url }]));
  return [...distinct.values()].slice(0, MOST_ALIASES);
}

/** Keeps these entities from becoming candidates of a run that has no exclusions yet. */
export async function exclude(tx: Transaction, runId: string, entities: EntityRef[]): Promise<void> {
  if (entities.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO exclusions (run_id, position, name, url)
    SELECT ${runId}, ordinality - 1, name, url
    FROM unnest(${entities.map(({ name }) => name)}::text[], ${entities.map(({ url }) => url)}::text[]) WITH ORDINALITY AS entity (name, url)`;
}
