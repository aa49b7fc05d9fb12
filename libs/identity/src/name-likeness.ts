import type { EntityName } from './entity-name.js';

/** Beyond this a name is a description, and comparing it word by word would only be slow. */
const MAX_WORDS = 24;
const MAX_LABEL_CHARS = 64;
/** What is left of a word after its stem, in the cases of Germanic, Slavic, Baltic and Finnic languages. */
const CASE_ENDING = /^(?:[aeiouy]?[smn]?|[aiu]s|ou|ov[iy]|owi|ie|iem|e[gh]o|emu|ej|ns|[aie]?(?:ss|st|ll|lt)[ae])$/;

/** Whether the words account for part of an address: `acme` for Acme Anvils, `nlh` for National Library of Haiti. */
export function spells(words: string[], label: string): boolean {
  const hasWord = words
    .slice(0, MAX_WORDS)
    .some((word) => word === label || (word.length >= 4 && label.includes(word)));
  const whole = words.join('');
  return hasWord || (whole.length >= 3 && label.startsWith(whole)) || spellsWithSeveral(words, label);
}

/** The stronger case: the address draws on more than one word, so it stands for this name and not just a brand. */
export function spellsWithSeveral(words: string[], label: string): boolean {
  const own = words.slice(0, MAX_WORDS);
  if (own.length < 2 || own.some((word) => word.startsWith(label))) return false;
  const initials = own
    .filter(isWeighty)
    .map((word) => word.charAt(0))
    .join('');
  // Addresses often add a country or a noun to the name, so two thirds is enough.
  const enough = Math.min(label.length, Math.max(4, Math.ceil((label.length * 2) / 3)));
  const isOneWord = own.some((word) => word.startsWith(label.slice(0, enough)));
  return (
    (initials.length >= 3 && label.includes(initials)) ||
    abbreviatedLetters(label, own) >= (isOneWord ? label.length : enough)
  );
}

/** How many leading letters of `short` come from the starts of the words, in order, as in `SaskPower` or `UNESCO`. */
export function abbreviatedLetters(short: string, words: string[]): number {
  if (short.length > MAX_LABEL_CHARS) return 0;
  const reached = new Set([0]);
  for (const word of words.slice(0, MAX_WORDS)) {
    for (const from of [...reached]) {
      const shared = commonPrefix(short.slice(from), word);
      for (let length = 1; length <= shared; length++) reached.add(from + length);
    }
  }
  return Math.max(...reached);
}

/** The words of `name` that `other` lacks, even in another spelling. In a long name, "of" and its like do not count. */
export function ownWords(name: EntityName, other: EntityName): string[] {
  const others = other.words.slice(0, MAX_WORDS);
  const skipped = new Set([...other.words, ...name.linkWords]);
  const hasCognate = (word: string) => others.some((candidate) => areCognate(word, candidate));
  return name.words.filter((word, index) => !skipped.has(word) && (index >= MAX_WORDS || !hasCognate(word)));
}

/** The last word must be one of those that differ, or Daniel Rossi would be Daniela Rossi. */
export function differInEndings(a: string[], b: string[]): boolean {
  const isInflected = (word: string, other = '') => {
    const stem = commonPrefix(word, other);
    return word === other || (stem >= 3 && [word, other].every((form) => CASE_ENDING.test(form.slice(stem))));
  };
  return a.length === b.length && a.at(-1) !== b.at(-1) && a.every((word, index) => isInflected(word, b[index]));
}

export function isLatin({ key }: EntityName): boolean {
  return !/(?!\p{Script=Latin})\p{L}/u.test(key);
}

/** `university` and `universidad`. Short words must be equal, or Maria would be Mario and Niger would be Nigeria. */
function areCognate(a: string, b: string): boolean {
  const longest = Math.max(a.length, b.length);
  if (longest < 8 || longest > MAX_LABEL_CHARS || a[0] !== b[0] || /\d/.test(a + b)) return false;
  return commonPrefix(a, b) >= 6 || commonSubsequence(a, b) >= longest * 0.75;
}

export function commonSubsequence(a: string, b: string): number {
  let row = new Array<number>(b.length + 1).fill(0);
  for (let i = 0; i < a.length; i++) {
    const next = [0];
    for (let j = 0; j < b.length; j++)
      next.push(a[i] === b[j] ? (row[j] ?? 0) + 1 : Math.max(row[j + 1] ?? 0, next[j] ?? 0));
    row = next;
  }
  return row[b.length] ?? 0;
}

function isWeighty(word: string): boolean {
  return word.length > 3;
}

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
