import { keywordsOf } from './words.js';

const LABEL_WORDS = 3;

/** A heading such as "Challenge" states nothing, as "250 employees" does. */
export function isLabel(heading: string): boolean {
  return keywordsOf(heading).length <= LABEL_WORDS && !/\d/.test(heading.replace(/^[#\s]*\d+[.)]\S* /, ''));
}
