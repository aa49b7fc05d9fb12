import { stem } from 'porter2';
import { fold, sentencesOf } from '#evidence';

/** A word with its place in the text, which grammar needs and search does not. */
export interface Word {
  text: string;
  /** Lower case without accents or a possessive. `US`, `IT` and `WHO` keep their capitals, to stay apart from pronouns. */
  plain: string;
  stem: string;
  start: number;
  end: number;
  capital: boolean;
  /** The spaces and punctuation since the word before. Any run of white space reads as one plain space. */
  gap: string;
  bracketed: boolean;
  /** Counts the commas and semicolons so far. */
  item: number;
  /** Counts the semicolons so far, outside brackets. */
  clause: number;
}

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’]\p{L}+|(?<=\d)[.,]\d+|(?<=\p{L})(?:\+\+|#))*/gu;
const ALSO_PRONOUNS = new Set(['US', 'IT', 'WHO']);
const LONGEST_WORD = 40;
const REMEMBERED_WORDS = 50_000;
const SLICED_FROM = 13;

type Spelling = Pick<Word, 'plain' | 'stem' | 'capital'>;
const spellings = new Map<string, Spelling>();

export function sentencesIn(text: string): string[] {
  return sentencesOf(text).map(({ start, end }) => text.slice(start, end));
}

export function singleSpaced(text: string): string {
  return text === ' ' ? text : text.replace(/[\s\u200b]+/g, ' ');
}

export function stemOf(plain: string): string {
  return plain.length > LONGEST_WORD || ALSO_PRONOUNS.has(plain) ? plain : stem(plain);
}

export function tokenize(text: string): Word[] {
  const words: Word[] = [];
  let [end, depth, item, clause] = [0, 0, 0, 0];
  for (const { 0: found, index: start } of text.matchAll(WORD)) {
    const gap = singleSpaced(text.slice(end, start));
    for (const mark of gap) {
      if (mark === '(' || mark === '[') depth++;
      else if (mark === ')' || mark === ']') depth = Math.max(0, depth - 1);
      else if (mark === ',' || mark === ';') item++;
      if (mark === ';' && depth === 0) clause++;
    }
    end = start + found.length;
    const { plain, stem, capital } = spellingOf(found);
    words.push({ text: found, plain, stem, start, end, capital, gap, bracketed: depth > 0, item, clause });
  }
  return words;
}

/** Stemming is much of the rules' work, and most words recur. */
function spellingOf(word: string): Spelling {
  const known = spellings.get(word);
  if (known) return known;
  const plain = plainOf(word);
  const spelling = { plain, stem: stemOf(plain), capital: /^\p{Lu}/u.test(word) };
  if (spellings.size >= REMEMBERED_WORDS) spellings.clear();
  // A longer one may be a slice that would keep its whole text in memory.
  if (word.length < SLICED_FROM) spellings.set(word, spelling);
  return spelling;
}

function plainOf(word: string): string {
  if (ALSO_PRONOUNS.has(word)) return word;
  return /^\w+$/.test(word) ? word.toLowerCase() : fold(word).replaceAll('’', "'").replace(/'s$/, '');
}

/** Nothing but a space or a hyphen parts this word from the one before. */
export function isJoined(word: Word | undefined): word is Word {
  return word !== undefined && /^[ -]$/.test(word.gap);
}

/** The stretch of `text` that these consecutive words cover. */
export function textOf(text: string, words: Word[]): string {
  return text.slice(words[0]?.start ?? 0, words.at(-1)?.end ?? 0);
}

type WordClass = (word: Word | undefined) => boolean;

/** Exactly the words of a space-separated list. */
export function oneOf(list: string): WordClass {
  const members = new Set(list.trim().split(/\s+/));
  return (word) => word !== undefined && members.has(word.plain);
}

/** The words of a space-separated list, in any inflection. */
export function formOf(list: string): WordClass {
  const members = new Set(list.trim().split(/\s+/).map(stemOf));
  return (word) => word !== undefined && members.has(word.stem);
}
