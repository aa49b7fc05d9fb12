import type { SourcePassage } from '../judge.js';
import type { Name } from './naming.js';
import type { Evidence } from './source-text.js';

export interface PoolEntry {
  passage: SourcePassage;
  key: string;
  terms(): Set<string>;
}

/** Every passage that may be used as evidence about the named entity. A site's repeated footer is there once. */
export function poolOf(evidence: Evidence[], name: Name): PoolEntry[] {
  const pool = new Map<string, PoolEntry>();
  for (const { source, own } of evidence.toSorted((a, b) => Number(b.own) - Number(a.own))) {
    const origin = { id: source.id, url: source.url, title: source.title, own };
    for (const passage of source.passages) {
      const key = `${passage.headings.at(-1) ?? ''}\n${passage.text}`;
      if (pool.has(key) || !(own || name.concerns(passage))) continue;
      pool.set(key, { passage: { ...passage, source: origin }, key, terms: () => source.termsIn(passage) });
    }
  }
  return [...pool.values()];
}

/**
 * The passages worth `budget` characters, in the pool's order. The needs take turns, so that one with many good passages
 * cannot crowd out another. A need is the terms of one question.
 */
export function pickPassages(pool: PoolEntry[], needs: string[][], budget: number): PoolEntry[] {
  const size = ({ passage }: PoolEntry) => passage.text.length;
  if (pool.reduce((sum, entry) => sum + size(entry), 0) <= budget) return pool;

  // The first passage usually says what the entity is, which a question seldom has the words to ask for.
  const rankings = [...needs.map((terms) => rank(pool, terms)), pool.slice(0, 1)];
  const picked = new Set<PoolEntry>();
  let room = budget;
  for (let place = 0; place < PER_NEED; place++) {
    for (const entry of rankings.map((ranking) => ranking[place])) {
      if (!entry || picked.has(entry) || size(entry) > room) continue;
      picked.add(entry);
      room -= size(entry);
    }
  }
  return pool.filter((entry) => picked.has(entry));
}

const PER_NEED = 12;

/** BM25 without term frequency: rare words count for more, and a short passage beats a long one with the same words. */
function rank(pool: PoolEntry[], wanted: string[]): PoolEntry[] {
  const weights = [...new Set(wanted)].map((term) => {
    const holders = pool.filter((entry) => entry.terms().has(term)).length;
    return { term, weight: Math.log(1 + (pool.length - holders + 0.5) / (holders + 0.5)) };
  });
  const meanLength = pool.reduce((sum, entry) => sum + entry.terms().size, 0) / pool.length;
  return pool
    .map((entry) => {
      const terms = entry.terms();
      const found = weights.reduce((sum, { term, weight }) => sum + (terms.has(term) ? weight : 0), 0);
      return { entry, score: found / (1.6 + (0.6 * terms.size) / meanLength) };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
}
