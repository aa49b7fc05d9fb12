import { wordSet } from './name-words.js';

/** Words that say how a business is organised. Its everyday name leaves them out. */
export const GROUP_WORDS = wordSet(
  'group groupe gruppe gruppen grupo gruppo groep grupa grupp grup holding holdings holdingen koncern konzern группа',
);

/** Words that say roughly what it does. Unrelated businesses differ by nothing else: Delta Systems, Delta Labs. */
export const TRADE_WORDS = wordSet(
  'technology technologies tech systems solutions software labs laboratories international global worldwide',
  'industries enterprises services platforms networks communications brands partners capital ventures management',
  'therapeutics pharmaceuticals pharma motors foods energy media studios consulting engineering ai',
);

const FIELD_WORDS = wordSet(
  'institute university college school hospital medicine medical health bank center centre research foundation',
  'insurance finance airlines power water news sports athletics system',
);

/** Whether the words could follow any name, and so name nothing by themselves. */
export function areGeneric(words: string[]): boolean {
  return words.every((word) => GROUP_WORDS.has(word) || TRADE_WORDS.has(word) || FIELD_WORDS.has(word));
}
