import { franc } from 'franc';
import stopword from 'stopword';

// Languages go by their ISO 639-3 codes.

export const ENGLISH = 'eng';

/** Those with a script of their own need no second sign. */
const BY_SCRIPT = 'cmn jpn kor tha arb pes urd heb hin ben tam ell hye kat rus ukr bul srp'.split(' ');
const IN_LATIN = {
  ...Object.fromEntries(
    (
      'cat ces dan deu eng eus fin fra hrv hun ind ita lit nld nob pol por ron slk slv spa swe tgl tur vie'.split(
        ' ',
      ) as 'eng'[]
    ).map((code) => [code, stopword[code]]),
  ),
  ekk: stopword.est,
  lvs: stopword.lav,
};
const STOP_WORDS = new Map(Object.entries(IN_LATIN).map(([code, words]) => [code, new Set(words)]));
const KNOWN = [...BY_SCRIPT, ...STOP_WORDS.keys()];
const PLAINLY_ENGLISH = new Set('the and of with that from has have are were must its by for which'.split(' '));
const SAMPLE_CHARS = 600;
const NAMES = new Intl.DisplayNames('en', { type: 'language' });

/** Null when there is too little running text to tell, as in a list of names. */
export function languageOf(text: string): string | null {
  // Pages often open and close with menus, in English.
  const starts = text.length > 3 * SAMPLE_CHARS ? [0.1, 0.4, 0.7].map((share) => share * text.length) : null;
  const sample = starts?.map((start) => text.slice(start, start + SAMPLE_CHARS)).join(' ') ?? text;
  const words: string[] = sample.match(/[\p{L}\p{M}]+/gu) ?? [];
  const shareOf = (isOne: (word: string) => boolean) => words.filter(isOne).length / words.length;
  if (shareOf((word) => PLAINLY_ENGLISH.has(word)) >= 0.07) return ENGLISH;

  const guess = franc(sample, { only: KNOWN });
  if (BY_SCRIPT.includes(guess)) return guess;
  const isTelling = (word: string) => word.length > 1 && isStopWord(word, guess) && !isStopWord(word, ENGLISH);
  return shareOf(isTelling) >= 0.06 ? guess : null;
}

export function isStopWord(word: string, language: string): boolean {
  return STOP_WORDS.get(language)?.has(word) ?? false;
}

export function languageName(code: string): string {
  return NAMES.of(code) ?? code;
}
