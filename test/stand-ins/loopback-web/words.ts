import { stem } from 'porter2';

// Shares no code with the product, so that the product's ideas of a word, a sentence and a name are put to the test.

const STOP_WORDS = new Set(
  `a about after all also an and any are as at be been before between both but by during each for from had has have he
  her his in including into is it its more most no not of on one or other our over she such than that the their there
  these they this through to two under was we well were where which who will with within`.split(/\s+/),
);
const LEGAL_FORM =
  /(?:[\s,]+(?:&|\(publ\)|a\/s|ab|ag|as|asa|b\.?v|co|corp|corporation|gmbh|inc|incorporated|kg|kgaa|limited|llc|l\.?p|ltd|n\.?v|oyj?|p\.?l\.?c|pty|s\.?a|se|s\.?p\.?a)\.?)+$/i;
const ABBREVIATION = /(?:^|[\s.(])\p{Lu}\p{Ll}{0,3}\.$/u;

const stems = new Map<string, string>();

export function plainWords(text: string): string[] {
  const folded = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return folded.match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word);
}

export function stemOf(word: string): string {
  if (!stems.has(word)) stems.set(word, stem(word));
  return stems.get(word)!;
}

export function termsOf(text: string): string[] {
  return plainWords(text)
    .filter((word) => !isStopWord(word))
    .map(stemOf);
}

export function sentencesOf(text: string): string[] {
  return text.split(/\s*\n\s*/).flatMap((line) => {
    const sentences: string[] = [];
    for (const piece of line.split(/(?<=[.!?])\s+(?=\p{Lu})/u)) {
      if (ABBREVIATION.test(sentences.at(-1) ?? '')) sentences.push(`${sentences.pop()} ${piece}`);
      else if (piece) sentences.push(piece);
    }
    return sentences;
  });
}

export function withoutLegalForm(name: string): string {
  return name.replace(LEGAL_FORM, '') || name;
}

/** Equal for a name with and without its legal form, accents and punctuation. */
export function nameKey(name: string): string {
  return plainWords(withoutLegalForm(name.trim()).replace(/^the /i, '')).join('');
}

export function slugOf(text: string, joiner = '-'): string {
  const ascii = plainWords(text).filter((word) => /^[a-z\d]+$/.test(word));
  return ascii.join(joiner).slice(0, 40).replace(/-$/, '');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Cut between words, as a teaser is. */
export function teaser(text: string, chars: number): string {
  return text.length <= chars ? text : `${text.slice(0, chars).replace(/[\s,;]+\S*$/, '')}…`;
}
