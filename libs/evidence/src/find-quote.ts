import { LRUCache } from 'lru-cache';
import { type QuoteSpan, sentencesOf } from './sentences.js';
import { fold, termsOf, UNSPACED } from './words.js';

/** A text in the form that is compared, and where each of its units came from. */
interface Flat {
  text: string;
  offsets: number[];
}

/** The marks of a heading or a list item are the layout's, and no part of an excerpt. */
const MARKER = /^(?:#{1,6}|[-*+•])[ \t]+/;

/** An answer may have dozens of quotes, each of which is looked for in every passage. */
const flattened = new LRUCache<string, Flat>({
  maxSize: 200_000,
  sizeCalculation: ({ text }) => text.length + 1,
  memoMethod: flatten,
});

/**
 * Where `quote` stands in `text`, widened to whole sentences so that no "not" just outside it is lost. Case, accents,
 * spacing and the style of quotation marks and dashes may differ. Words may not, so an ellipsis inside a quote fails.
 */
export function findQuote(text: string, quote: string): QuoteSpan | null {
  const wanted = flattened.memo(quote.replace(/^[\s"“”.…]+/, '')).text.replace(/[\s".]{1,8}$/, '');
  const flat = flattened.memo(text);
  if (!flat.text.includes(wanted) || termsOf(wanted).length === 0) return null;

  for (let at = flat.text.indexOf(wanted); at >= 0; at = flat.text.indexOf(wanted, at + 1)) {
    const end = at + wanted.length;
    if (splitsWord(flat.text, at) || splitsWord(flat.text, end)) continue;
    const [first = 0, last = 0] = [flat.offsets[at], flat.offsets[end - 1]];
    const touched = sentencesOf(text).filter((sentence) => sentence.end > first && sentence.start <= last);
    const marker = MARKER.exec(text)?.[0].length ?? 0;
    const stop = touched.at(-1)?.end ?? text.length;
    return {
      start: Math.max(touched[0]?.start ?? 0, marker < stop ? marker : 0),
      end: stop,
      quoted: { start: first, end: last + 1 },
    };
  }
  return null;
}

function flatten(original: string): Flat {
  const units: string[] = [];
  const offsets: number[] = [];
  let offset = 0;
  for (const character of original) {
    for (const unit of ASCII_UNITS[character.charCodeAt(0)] ?? unitsOf(character)) {
      if (unit === ' ' && (units.at(-1) ?? ' ') === ' ') continue;
      units.push(unit);
      offsets.push(offset);
    }
    offset += character.length;
  }
  return { text: units.join(''), offsets };
}

function unitsOf(character: string): string[] {
  return fold(character)
    .replace(/[‘’“”„«»'`]/, '"')
    .replace(/[\u2010-\u2015\u2212]/, '-')
    .replace(/[*_\u00ad\u200b]/, '')
    .replace(/\s/, ' ')
    .split('');
}

const ASCII_UNITS = Array.from({ length: 128 }, (_, code) => unitsOf(String.fromCharCode(code)));

/** "certified" is not found in "uncertified", nor "200" in "1,200". */
function splitsWord(text: string, at: number): boolean {
  const side = (from: number, to: number) => text.slice(Math.max(0, from), to).replace(UNSPACED, ' ');
  const around = `${side(at - 2, at)}\n${side(at, at + 2)}`;
  return /[\p{L}\p{N}]\n[\p{L}\p{N}]|\d[.,]\n\d|\d\n[.,]\d/u.test(around);
}
