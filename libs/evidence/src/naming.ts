import { parseName } from '#identity';
import { UNSPACED, wordsOf } from './words.js';

/** Recognises an entity's whole name in text, whatever its case, accents, punctuation or legal form. */
export class Name {
  /** Equal for two spellings of one name. */
  readonly key: string;
  /** Without its legal form. */
  readonly words: string[];
  /** The name as written, without its legal form: what to search for. */
  readonly written: string;
  private readonly spaced: string;

  constructor(name: string) {
    const { key, words } = parseName(name);
    this.key = key;
    this.words = words;
    this.spaced = spaced(words);
    const parts = name.split(/\s+/, 30);
    const holds = (from: number, to: number) => spaced(wordsOf(parts.slice(from, to).join(' '))).includes(this.spaced);
    const end = parts.findIndex((_, last) => holds(0, last + 1)) + 1;
    const start = parts.findLastIndex((_, first) => first < end && holds(first, end));
    this.written = start < 0 ? name : parts.slice(start, end).join(' ');
  }

  occursIn(text: string): boolean {
    // "Acme's" names Acme, but "Lloyd's" may be the name itself.
    const readings = new Set([text, text.replace(/['’]s\b/g, '')]);
    return this.words.length > 0 && [...readings].some((reading) => spaced(wordsOf(reading)).includes(this.spaced));
  }
}

function spaced(words: string[]): string {
  return ` ${words.join(' ').replace(UNSPACED, ' $& ')} `.replace(/ {2,}/g, ' ');
}
