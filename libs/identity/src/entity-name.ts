import { splitLegalForm } from './legal-form.js';
import { wordsOf } from './name-words.js';
import { remembering } from './remembering.js';

export { wordsOf };

/** A name reduced to what identifies it. */
export interface EntityName {
  /**
   * Equal for spellings that differ only in case, accents, punctuation, spacing or legal form. Collections store it, so
   * a change to it needs a migration that sets `collections.has_stale_keys`.
   */
  key: string;
  words: string[];
  /** The letters of the legal form that was taken off, if any. */
  legalForm: string;
  /** Short words left in small letters among capitalised ones: `of`, `de` and `und` in any language. */
  linkWords: string[];
  /** Written as one abbreviation or code, such as `CERN`, `CeBiB` or `EA 4148`. */
  isAbbreviation: boolean;
}

const LINK_WORD = /(?<= )\p{Ll}{1,3}(?= )/gu;
const ABBREVIATION = /^(?=\S*\p{Lu}\S*\p{Lu})[\p{L}\d&.-]{2,10}(?: \d+)?$/u;

export const parseName = remembering((name): EntityName => {
  const { words, legalForm } = splitLegalForm(name);
  return {
    key: words.join('') || name.trim(),
    words,
    legalForm,
    linkWords: /\p{Lu}/u.test(name) ? (name.match(LINK_WORD) ?? []).flatMap(wordsOf) : [],
    isAbbreviation: ABBREVIATION.test(name.trim()),
  };
});
