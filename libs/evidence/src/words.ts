import { stem } from 'porter2';

const FILLER = new Set(
  `a an and any are as at be been by for from has have in is it its must of on or should that the their this to was were
  which with`.split(/\s+/),
);

const NOT_ASCII = /[\u0080-\uffff]/;

/** Lower case without accents. Done here and not in Postgres, so that search works the same under any locale. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .replace(/[™℠]/g, '')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Scripts written without spaces give one word a character. */
export function wordsOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) return text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return (
    fold(text)
      .replace(UNSPACED, ' $& ')
      .match(/[\p{L}\p{N}\p{M}]+/gu) ?? []
  );
}

export const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;

/** The words that carry meaning. */
export function keywordsOf(text: string): string[] {
  return wordsOf(text).filter((word) => !FILLER.has(word));
}

/** Their stems. */
export function termsOf(text: string): string[] {
  return keywordsOf(text).map((word) => stem(word));
}
