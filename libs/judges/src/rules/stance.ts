import { isAuxiliary, isConjunction, isHedge, isNegator } from './grammar.js';
import type { Hit } from './terms.js';
import { oneOf, type Word } from './tokens.js';

export type Stance = 'asserted' | 'denied' | 'doubtful';

const HEDGE_REACH = 4;
const isQualifier = oneOf('candidate observer applicant suspended partner associate expired withdrawn');

/** Whether the text stands behind the words at `hit`. In a list a "no" reaches only to the next comma. */
export function stanceAt(words: Word[], hit: Hit, reach: 'item' | 'clause'): Stance {
  const first = words[hit.from];
  for (let index = hit.from - 1; index >= 0 && words[index]?.[reach] === first?.[reach]; index--) {
    const [word, next] = [words[index], words[index + 1]];
    if (word?.plain === 'but' || (isConjunction(word) && word?.plain !== 'nor' && isAuxiliary(next))) break;
    if (word?.bracketed && !first?.bracketed) continue;
    const near = hit.from - index <= HEDGE_REACH;
    if (isNegator(word) && next?.plain !== 'only' && !(word?.capital && index > 0)) {
      if (word?.plain !== 'non' || index === hit.from - 1) return near ? 'denied' : 'doubtful';
    }
    if (near && isHedge(word) && !(word?.capital && index > 0)) return 'doubtful';
  }
  if (words[hit.to + 1]?.plain === 'free' && words[hit.to + 1]?.gap === '-') return 'denied';
  for (let index = hit.to + 1; words[index]?.bracketed && words[index]?.item === first?.item; index++) {
    const word = words[index];
    if (word?.text !== 'May' && (isHedge(word) || isQualifier(word))) return 'doubtful';
  }
  return 'asserted';
}
