import type { SourceText } from '#evidence';

interface Searched {
  source: SourceText;
  /** Unset: all of its passages. */
  places?: number[];
}

export interface Hit<S> {
  within: S;
  place: number;
  score: number;
}

/** What a word counts for when the passage has only its root. */
const LOOSE = 0.6;
const USUAL_CHARS = 250;

/**
 * The best passages for these words, by BM25 without term frequency: rare words count for more, and a short passage
 * beats a long one with the same words.
 */
export function rank<S extends Searched>(searched: S[], words: string[], most: number): Hit<S>[] {
  const total = searched.reduce((sum, { source }) => sum + source.passages.length, 0);
  const tallies = searched.map((within) => {
    const { length } = within.source.passages;
    return { within, sums: new Float32Array(length), lastWord: new Uint32Array(length) };
  });
  for (const [number, word] of [...new Set(words)].entries()) {
    const found = tallies.map((tally) => ({ ...tally, postings: tally.within.source.lookUp(word) }));
    const count = found.flatMap(({ postings }) => postings).reduce((sum, { places }) => sum + places.length, 0);
    const holders = Math.min(count, total);
    const weight = Math.log(1 + (total - holders + 0.5) / (holders + 0.5));
    for (const { sums, lastWord, postings } of found) {
      for (const { places, isExact } of postings) {
        for (const place of places) {
          if (lastWord[place] === number + 1) continue;
          lastWord[place] = number + 1;
          sums[place] = (sums[place] ?? 0) + (isExact ? weight : weight * LOOSE);
        }
      }
    }
  }

  const best: Hit<S>[] = [];
  for (const { within, sums } of tallies) {
    for (const place of within.places ?? sums.keys()) {
      const { start = 0, end = 0 } = within.source.passages[place] ?? {};
      const score = (sums[place] ?? 0) / (1.6 + (0.6 * (end - start)) / USUAL_CHARS);
      if (score <= (best[most - 1]?.score ?? 0)) continue;
      best.splice(best.findLastIndex((hit) => hit.score >= score) + 1, 0, { within, place, score });
      best.length = Math.min(best.length, most);
    }
  }
  return best;
}
