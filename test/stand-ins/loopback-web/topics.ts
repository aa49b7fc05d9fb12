import type { Entity } from './entities.js';
import { capitalised, isStopWord, plainWords, stemOf } from './words.js';

/** Something that a directory could be about. */
export interface Topic {
  /** The ways in which a publisher might title it. */
  titles: string[];
  members: Entity[];
}

const MIN_MEMBERS = 4;
/** Nobody makes a list of what most entities have in common. */
const MAX_TERM_SHARE = 0.5;
/** "Born in 1950", "based in Lyon, France": the verb is the records' own, so any kind of entity has such topics. */
const DATED = /\b(\p{L}+(?:ed|rn|lt)) in (1\d{3}|20\d\d)\b/gu;
const PLACED = /\b(\p{L}+(?:ed|rn|lt)) in ((?:(?:the )?\p{Lu}[\p{L}'-]+(?:, | |(?=[.;]|$)))+)/gu;
const MONTH = /^(?:January|February|March|April|May|June|July|August|September|October|November|December)$/;

export function findTopics(entities: Entity[]): Topic[] {
  const kind = kindOf(entities);
  const titled = (members: Entity[], ...titles: string[]) => ({ members, titles: titles.map(capitalised) });
  return [
    ...grouped(entities, placesOf).map(([key, members]) => {
      const [verb, place] = key.split('|');
      const bare = place.replace(/^the /, '');
      return titled(
        members,
        `${kind} ${verb} in ${place}`,
        `list of ${kind} in ${place}`,
        `${bare}: directory of ${kind}`,
      );
    }),
    ...grouped(entities, periodsOf).map(([period, members]) =>
      titled(members, `${kind} ${period}`, `list of ${kind} ${period}`),
    ),
    ...subjects(entities).map(([word, members]) =>
      titled(members, `${word} ${kind}`, `list of ${word} ${kind}`, `top ${word} ${kind}`, `${word} directory`),
    ),
  ];
}

/** What the records call their subjects, going by sentences such as "The museum opened in 1902". */
function kindOf(entities: Entity[]): string {
  const nouns = grouped(entities, ({ sentences }) =>
    sentences.flatMap((text) => /^The (\p{Ll}+) /u.exec(text)?.[1] ?? []),
  );
  const [noun, members] = nouns.sort(([, a], [, b]) => b.length - a.length)[0] ?? ['', []];
  if (members.length < entities.length / 5) return 'names';
  return /(?:s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

function placesOf({ sentences }: Entity): string[] {
  return [...sentences.join('\n').matchAll(PLACED)].flatMap(([, verb, places]) =>
    places
      .split(',')
      .map((place) => place.trim())
      .filter((place) => place && !MONTH.test(place))
      .map((place) => `${verb.toLowerCase()}|${place}`),
  );
}

function periodsOf({ sentences }: Entity): string[] {
  return [...sentences.join('\n').matchAll(DATED)].flatMap(([, verb, year]) => {
    const century = Number(year.slice(0, 2)) + 1;
    const periods = [`${year.slice(0, 3)}0s`, `${century}${century === 21 ? 'st' : 'th'} century`];
    return periods.map((period) => `${verb.toLowerCase()} in the ${period}`);
  });
}

/** A word that a record tends to repeat once it has used it is its subject, and not just its phrasing. */
function subjects(entities: Entity[]): [string, Entity[]][] {
  const uses = new Map<string, string[]>();
  const groups = grouped(entities, ({ record, sentences }) => {
    const words = plainWords(sentences.join(' ').replaceAll(record.name, ''));
    return words
      .filter((word) => /^\p{L}{3,}$/u.test(word) && !isStopWord(word) && !/(?:ed|ly)$/.test(word))
      .map((word) => {
        const term = stemOf(word);
        if (!uses.has(term)) uses.set(term, []);
        uses.get(term)!.push(word);
        return term;
      });
  });
  const repeats = ([term, members]: [string, Entity[]]) => uses.get(term)!.length / (members.length + MIN_MEMBERS);
  return groups
    .filter(([, members]) => members.length <= entities.length * MAX_TERM_SHARE)
    .sort((a, b) => repeats(b) - repeats(a))
    .slice(0, Math.max(20, entities.length / 4))
    .map(([term, members]) => [commonest(uses.get(term)!), members]);
}

function commonest(words: string[]): string {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0][0];
}

function grouped(entities: Entity[], keysOf: (entity: Entity) => string[]): [string, Entity[]][] {
  const groups = new Map<string, Entity[]>();
  for (const entity of entities) {
    for (const key of new Set(keysOf(entity))) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(entity);
    }
  }
  return [...groups].filter(([, members]) => members.length >= MIN_MEMBERS);
}
