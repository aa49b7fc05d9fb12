import { parseName } from './entity-name.js';
import { abbreviatedLetters, isLatin } from './name-likeness.js';
import { wordsOf } from './name-words.js';

const MAX_CHARS = 300;

/** Plain anywhere in a name. */
const MARKERS = [
  '(?:formerly|previously|also|now|better) (?:known as|called|named)|formerly|doing business as|trading as',
  String.raw`[fan]/k/a|[fan]\.k\.a\.?|d/b/a|d\.b\.a\.?|t/a|vormals|ehemals|anciennement|voorheen`,
].join('|');
/** Also parts of names, so they count only after a bracket or a comma. */
const WEAK_MARKERS = [
  String.raw`fka|aka|dba|previously|now|née|ehem\.|vorm\.|früher|jetzt|heute|anteriormente|antes|già|tidigare`,
  String.raw`tidligere|dawniej|dříve|aiemmin|ранее|бывш\.|раніше`,
].join('|');
const MARKER = new RegExp(
  String.raw`(?:[\s,;(（[–—]|- )(?:${MARKERS})[\s:]|(?:[(（[]|[,;] )(?:${WEAK_MARKERS})[\s:]|[(（](?:ex[- ]|旧[称名]?[:：・]?|原名[:：]?|구[ .])`,
  'iu',
);
/** In capitals only after a legal form, since an "Oracle DBA Lead" is one job. */
const BARE_MARKER = /\s(?:fka|aka|dba|née)\s|\s(?<=(?:LLC|Inc|INC|Ltd|LTD|Corp|CORP)\.? )(?:FKA|DBA)\s/u;
const PAIR = /^([^()（）]+)[(（]([^()（）]+)[)）]$|^(.+?) [-–—|/] (.+)$/u;

const REGION_NAMES = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
const LETTERS = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ');
let regions: Set<string> | undefined;

/**
 * The names in one that carries several, such as "Meta (formerly Facebook)" or "World Health Organization (WHO)".
 * Empty for any other, and for brackets that only tell namesakes apart: "Mercury (planet)", "Acme (France)".
 */
export function carriedNames(text: string): string[] {
  if (text.length > MAX_CHARS) return [];
  const parts = text
    .split(MARKER)
    .flatMap((part) => part.split(BARE_MARKER))
    .map(trimmed);
  // "Acme (now closed)" and "Acme (formerly part of Bolt)" give no second name.
  const [first = '', ...others] = parts;
  const names = [first, ...others.filter(isName)].filter(Boolean).flatMap((part) => pairIn(part) ?? part);
  return names.length > 1 && first ? names : [];
}

function trimmed(part: string): string {
  const bare = part.replace(/^[\s,;:]+|[\s,;:(（[–—-]+$/gu, '');
  return /[(（[]/.test(bare) ? bare : bare.replace(/[)）\]].*$/u, '');
}

function isName(text: string): boolean {
  return /^(?:the )?(?:[^\p{Ll}]|\S*[\p{Lu}.])/u.test(text) && wordsOf(text).length > 0;
}

function pairIn(text: string): [string, string] | null {
  const match = PAIR.exec(text);
  if (!match) return null;
  const [a, b] = [(match[1] ?? match[3] ?? '').trim(), (match[2] ?? match[4] ?? '').trim()];
  if (!isName(b) || !(abbreviates(a, b) || abbreviates(b, a) || isRomanised(a, b))) return null;
  return isRegion(b) ? null : [a, b];
}

/** An abbreviation may come from the name in another language, so most of its letters are enough, in any order. */
function abbreviates(short: string, full: string): boolean {
  const { key, isAbbreviation } = parseName(short);
  const words = wordsOf(full);
  if (!isAbbreviation || words.length < 2 || words.includes(key)) return false;
  if (abbreviatedLetters(key, words) === key.length) return true;
  const initials = new Set(words.filter((word) => word.length > 3).map((word) => word.charAt(0)));
  const shared = [...initials].filter((initial) => key.includes(initial)).length;
  return words.length > 2 && key.length > 2 && shared > key.length / 2;
}

function isRomanised(original: string, latin: string): boolean {
  const name = parseName(latin);
  return !isLatin(parseName(original)) && isLatin(name) && /\p{L}{2}/u.test(name.key);
}

function isRegion(text: string): boolean {
  regions ??= new Set(
    LETTERS.flatMap((first) => LETTERS.flatMap((second) => REGION_NAMES.of(first + second) ?? []))
      .concat('UK', 'US', 'USA', 'UAE', 'EU', 'EMEA', 'APAC', 'Europe', 'Asia', 'Korea', 'Hong Kong')
      .map((name) => wordsOf(name).join('')),
  );
  return regions.has(wordsOf(text).join(''));
}
