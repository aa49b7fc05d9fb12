import { stem } from 'porter2';
import type { Passage } from '#documents';
import { wordsOf } from './words.js';

/** Which passages hold each word. It is flat data, so that it passes between threads at no cost. */
export interface WordIndex {
  /** The distinct words, each after a line break, and where each begins. */
  vocabulary: string;
  offsets: Uint32Array;
  /** The passages of the nth word are `postings` from `firsts[n]` up to `firsts[n + 1]`. */
  firsts: Uint32Array;
  postings: Uint32Array;
}

export interface Postings {
  /** Places in the source's passages. */
  places: Uint32Array;
  /** The same word or an English inflection of it, and not just one with its root. */
  isExact: boolean;
}

/** A word this long is still itself without its ending, and inside a compound. */
const LONG_WORD = 6;
const MOST_VARIANTS = 200;

/** A passage counts as holding the words of its headings too. */
export function indexWords(passages: Passage[]): WordIndex {
  const holders = new Map<string, number[]>();
  let above = { text: '', words: [] as string[] };
  let total = 0;
  for (const [place, { text, headings }] of passages.entries()) {
    const joined = headings.join(' ');
    if (joined !== above.text) above = { text: joined, words: wordsOf(joined) };
    for (const word of new Set([...above.words, ...wordsOf(text)])) {
      if (!holders.get(word)?.push(place)) holders.set(word, [place]);
      total++;
    }
  }

  const offsets = new Uint32Array(holders.size);
  const firsts = new Uint32Array(holders.size + 1);
  const postings = new Uint32Array(total);
  let [number, offset, filled] = [0, 1, 0];
  for (const [word, places] of holders) {
    offsets[number] = offset;
    postings.set(places, filled);
    offset += word.length + 1;
    firsts[++number] = filled += places.length;
  }
  return { vocabulary: `\n${[...holders.keys()].join('\n')}\n`, offsets, firsts, postings };
}

/** The passages with this folded word or a variant of it, the exact ones first. Matching roots serves any language. */
export function lookUp({ vocabulary, offsets, firsts, postings }: WordIndex, word: string): Postings[] {
  const term = stem(word);
  const isLong = word.length >= LONG_WORD && !/\d/.test(word);
  // The stemmer may have changed the last letter, as in "compani".
  const root = word.startsWith(term) ? term : term.slice(0, -1);
  const probes = [`\n${word}\n`];
  if (root.length >= 3 && !/\d/.test(word)) probes.push(`\n${root}`);
  const core = word.slice(0, Math.max(LONG_WORD - 1, word.length - 3));
  if (isLong) probes.push(core);

  const found = new Map<number, Postings>();
  for (const probe of probes) {
    let at = vocabulary.indexOf(probe);
    for (let tried = 0; at >= 0 && tried < MOST_VARIANTS; tried++, at = vocabulary.indexOf(probe, at + 1)) {
      const number = lastAtMost(offsets.length, (n) => offsets[n] ?? 0, at + 1);
      const variant = vocabulary.slice(offsets[number], vocabulary.indexOf('\n', at + 1));
      const isExact = variant === word || stem(variant) === term;
      const isInflected = word.length >= 4 && variant.startsWith(word) && variant.length <= word.length + 3;
      if (isExact || isInflected || (isLong && variant.includes(core)))
        found.set(number, { places: postings.subarray(firsts[number], firsts[number + 1]), isExact });
    }
  }
  return [...found.values()].sort((a, b) => Number(b.isExact) - Number(a.isExact));
}

/** The last place in a rising sequence whose value is at most `limit`, or 0. */
export function lastAtMost(length: number, valueAt: (place: number) => number, limit: number): number {
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
