import { Name } from '#evidence';
import { digest } from '#platform';
import type { NewStep } from '#runs';
import type { RunChange } from '../run/run-change.js';
import { type Mention, ownUrl } from './mention.js';

/** Every mention of one name that is waiting to become a candidate, those with a link first. */
export type Prospect = Mention[];

/** More would add nothing to the evidence or to the estimate of coverage. */
const MOST_MENTIONS = 20;

/**
 * Files each mention under its name, with those that are still waiting. So a name on a list of Swiss firms and on a list
 * of old ones comes to fit both conditions, and one page's link serves another's bare name.
 */
export async function oweProspects(change: RunChange, found: Mention[]): Promise<void> {
  const { tx, run } = change;
  // A prospect may wait until the run is extended, long after its page has left the cache.
  change.keepSources([...new Set(found.flatMap(({ source }) => source?.id ?? []))]);
  const byKey = byName(found);
  const earlier = await tx.$queryRaw<{ key: string; input: Prospect }[]>`
    DELETE FROM steps WHERE run_id = ${run.id} AND state = 'waiting' AND key = ANY(${[...byKey.keys()]})
    RETURNING key, input`;
  for (const { key, input } of earlier) byKey.get(key)?.push(...input);

  await change.owe(
    [...byKey].map(([key, mentions]): NewStep => {
      const fits = mentions.reduce((all, mention) => all | (mention.fits ?? 0), 0);
      const input = linkedFirst(mentions)
        .slice(0, MOST_MENTIONS)
        .map((mention) => ({ ...mention, fits }));
      const publishers = new Set(input.map(({ visit }) => visit?.publisher)).size;
      return { kind: input[0]?.url === null ? 'admit' : 'identify', key, fits, publishers, input };
    }),
  );
}

/** The steps for a `candidate_list`. Entries of one name share a step, so that the first of any duplicates is kept. */
export function listedSteps(list: { name: string; url?: string }[]): NewStep[] {
  const given = list.map(({ name, url = '' }) => ({
    name: name.trim(),
    url: ownUrl(url.trim()),
    description: null,
    source: null,
  }));
  return [...byName(given).values()].map((input) => ({ kind: 'identify', input }));
}

export function linkedFirst(mentions: Mention[]): Mention[] {
  return mentions.toSorted((a, b) => Number(b.url !== null) - Number(a.url !== null));
}

function byName(found: Mention[]): Map<string, Mention[]> {
  const groups = new Map<string, Mention[]>();
  for (const mention of found) {
    const key = digest(new Name(mention.name).key);
    if (!groups.get(key)?.push(mention)) groups.set(key, [mention]);
  }
  return groups;
}
