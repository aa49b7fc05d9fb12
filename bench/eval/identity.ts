import { Roster } from '#identity';
import { byKind, type Figure, shareOf } from '../figures.js';
import type { Pair } from './data.js';

export interface IdentityFigures {
  kind: string;
  pairs: number;
  sameMerged: Figure;
  differentMerged: Figure;
}

export interface IdentityScores {
  /** Whether the entity type said that the entities are organisations, or said nothing. */
  organisations: boolean;
  kinds: IdentityFigures[];
  all: IdentityFigures;
  mistakes: Pair[];
}

export function scoreIdentity(pairs: Pair[], organisations: boolean): IdentityScores {
  const merged = new Set(
    pairs.filter(({ a, b }) => {
      const roster = new Roster<true>(organisations ? 'organisations' : 'entities');
      roster.add(a, true);
      return roster.find(b);
    }),
  );
  const mergedShare = (some: Pair[]) => shareOf(some, (pair) => merged.has(pair));
  const figures = (kind: string, some: Pair[]) => ({
    kind,
    pairs: some.length,
    sameMerged: mergedShare(some.filter(({ same }) => same)),
    differentMerged: mergedShare(some.filter(({ same }) => !same)),
  });
  return {
    organisations,
    kinds: byKind(pairs).map(([kind, some]) => figures(kind, some)),
    all: figures('all', pairs),
    mistakes: pairs.filter((pair) => merged.has(pair) !== pair.same),
  };
}
