import { areGeneric } from './generic-words.js';
import { wordSet, wordsOf } from './name-words.js';

export interface PersonName {
  /** Given and middle names, or their initials. Empty for a surname alone. */
  given: string[];
  surname: string;
  /** Such as `vander` or `de`. Many lists leave them out. */
  particles: string;
  /** Such as `jr` or `iii`. */
  generation: string;
  /** It has a title, a degree or initials, so it is a person's in any kind of list. */
  isMarked: boolean;
  /** The surname comes first, before a comma. So does the town in "Paris, Texas". */
  isInverted: boolean;
}

const MAX_WORDS = 7;
const TITLES = wordSet(
  'dr dra drs doctor prof professor professeur mr mrs ms mx miss sir dame rev revd hon herr frau mme mlle sra',
  'dott ing dipl mag ir med phil rer nat habil hc univ assoc univprof доктор проф профессор',
);
const DEGREES = wordSet('phd dphil md mba msc bsc mph jd llm esq cpa cfa dds dvm frs obe mbe cbe kbe facs rn pmp');
const GENERATIONS = new Map([
  ...['jr', 'jnr', 'junior'].map((word) => [word, 'jr'] as const),
  ...['sr', 'snr'].map((word) => [word, 'sr'] as const),
  ...['ii', 'iii', 'iv'].map((word) => [word, word] as const),
]);
const PARTICLES = wordSet(
  'van von vom zu zur der den de del della di da das do dos du la le ter ten af al el bin binti bint ibn ben y',
);

/** Null for what cannot be a person's name, or tells namesakes apart in brackets. */
export function parsePerson(text: string): PersonName | null {
  if (/[\d()&/:]/.test(text) || text.length > 100) return null;
  const parts = text.split(',').map(tokensOf);
  const all = parts.flat();
  const [first = [], second = [], ...more] = parts
    .map((words, index) => withoutAffixes(words, index === 0))
    .filter((words) => words.length > 0);
  if (more.length > 0) return null;

  const words = [...second, ...first];
  const surname = words.at(-1);
  if (!surname || surname.length < 2 || words.length > MAX_WORDS || areGeneric([surname])) return null;
  // First in a name, Al, Ben and Van are given names, unless they are written as in "van Gogh" or "Al-Farabi".
  const isParticle = (word: string, index: number) => PARTICLES.has(word) && (index > 0 || opensWithParticle(text));
  const before = words.slice(0, -1);
  const given = before.filter((word, index) => !isParticle(word, index));
  return {
    given,
    surname,
    particles: before.filter(isParticle).join(''),
    generation: all.flatMap((word) => (words.includes(word) ? [] : (GENERATIONS.get(word) ?? []))).join(''),
    isMarked: all.length > words.length || /(?<![\p{L}.])\p{Lu}\./u.test(text),
    isInverted: second.length > 0,
  };
}

/** Whether nothing in the two names says that they are two people. */
export function areCompatible(a: PersonName, b: PersonName): boolean {
  const agree = (one: string, other: string) => !one || !other || one === other;
  const fits = (name: string, other = name) => name === other || name === other[0] || name[0] === other;
  return (
    a.surname === b.surname &&
    agree(a.generation, b.generation) &&
    agree(a.particles, b.particles) &&
    a.given.every((name, index) => fits(name, b.given[index])) &&
    !hidesMiddleName(a, b) &&
    !hidesMiddleName(b, a)
  );
}

/** Someone who writes "J. Gottlieb Gahn" goes by Gottlieb, and would not be listed as Johan Gahn. */
function hidesMiddleName(full: PersonName, short: PersonName): boolean {
  const [first = ''] = full.given;
  return (
    first.length === 1 &&
    short.given.length > 0 &&
    full.given.slice(short.given.length).some(({ length }) => length > 1)
  );
}

/** "Gahn" and "J. Gahn" could be any of a family, so the name alone does not identify them. */
export function isVague({ given }: PersonName): boolean {
  return given.join('').length < 2;
}

/** Initials are kept apart, whether written "J.G." or, beside a name in small letters, "JG". */
function tokensOf(part: string, _index: number, parts: string[]): string[] {
  const hasSmallLetters = parts.some((text) => /\p{Ll}/u.test(text));
  return part.split(/\s+/).flatMap((token) => {
    const words = wordsOf(token);
    const letters = words.join('');
    const isInitials = /^(?:\p{Lu}\.){2,}$/u.test(token) || (hasSmallLetters && /^\p{Lu}{2}$/u.test(token));
    // "M.D." is a degree after a name, and initials before one.
    const isSuffix = (DEGREES.has(letters) || GENERATIONS.has(letters)) && !part.trimStart().startsWith(`${token} `);
    if (isSuffix) return [letters];
    if (isInitials) return Array.from(letters);
    // Jean-Paul is not Jean with a middle name.
    const isCompound = words.length > 1 && words.every((word) => word.length > 1 && !isAffix(word));
    return isCompound ? [letters] : words;
  });
}

function isAffix(word: string): boolean {
  return TITLES.has(word) || PARTICLES.has(word);
}

function withoutAffixes(words: string[], holdsSurname: boolean): string[] {
  const least = holdsSurname ? 1 : 0;
  let [start, end] = [0, words.length];
  while (end > least && (DEGREES.has(words[end - 1] ?? '') || GENERATIONS.has(words[end - 1] ?? ''))) end--;
  while (end - start > least && TITLES.has(words[start] ?? '')) start++;
  return words.slice(start, end);
}

function opensWithParticle(text: string): boolean {
  return /^\s*(?:\p{Ll}+ .*\p{Lu}|[AaEe]l-)/u.test(text) && !text.includes(',');
}
