import { withoutLegalForm } from './legal-form.js';

/** A name reduced to what identifies it. */
export interface EntityName {
  /** Equal for spellings that differ only in case, accents, punctuation, spacing or legal form. */
  key: string;
  words: string[];
  /** Short words left in small letters among capitalised ones: `of`, `de` and `und` in any language. */
  linkWords: string[];
  /** Written as one abbreviation or code, such as `CERN`, `CeBiB` or `EA 4148`. */
  isAbbreviation: boolean;
}

const UNSPACED_LEGAL_FORMS = /株式会社|有限会社|合同会社|(?:股份)?有限(?:责任)?公司|주식회사/g;
const LINK_WORD = /(?<= )\p{Ll}{1,3}(?= )/gu;
const ABBREVIATION = /^(?=\S*\p{Lu}\S*\p{Lu})[\p{L}\d&.-]{2,10}(?: \d+)?$/u;

/** Letters that Unicode does not decompose into a base and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
};

export function parseName(name: string): EntityName {
  const words = withoutLegalForm(wordsOf(name.replace(UNSPACED_LEGAL_FORMS, ' ')));
  return {
    key: words.join('') || name.trim(),
    words,
    linkWords: /\p{Lu}/u.test(name) ? (name.match(LINK_WORD) ?? []).flatMap(wordsOf) : [],
    isAbbreviation: ABBREVIATION.test(name.trim()),
  };
}

export function wordsOf(text: string): string[] {
  const plain = text
    .replace(/[™®©]/g, '')
    .normalize('NFKD')
    .toLowerCase()
    // Only these marks are accents. In Japanese or Hindi, a mark makes another word.
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøłđðþı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/['’`]/g, '')
    .replace(/\bsp\. ?z ?o\. ?o\b/, 'spzoo')
    .replace(/(?<=(?<![\p{L}\p{N}])\p{L})[./](?=\p{L}(?![\p{L}\p{N}]))/gu, '');
  // C, C++ and C# are three things, and so are versions 1.10 and 11.0.
  const words = plain.match(/(?:[\p{L}\p{M}\p{N}]|(?<=\d)\.(?=\d))+(?:[+#]+(?![\p{L}\p{N}]))?/gu) ?? [];
  return words.filter((word) => word !== 'and');
}
