import { isFiller, isPreposition } from './grammar.js';
import type { FieldLine } from './statements.js';
import { hitsOf, occurs, type Term } from './terms.js';
import { formOf, type Word } from './tokens.js';

/** Words that do not change what a label is about. */
const isNeutral = formOf('total overall name number count rate year date value amount size main list');
const isRemark = formOf('note comment remark');

/** Beyond this a label is about something else: "Population growth rate" is not the population. */
const CLOSE = 1;

/**
 * How much the label says beyond these terms: 0 when it says nothing more, Infinity when it lacks one of them. The
 * outermost part is often a mere section, and costs nothing.
 */
export function labelDistance({ path }: FieldLine, terms: Term[]): number {
  if (terms.length === 0 || !terms.every((term) => occurs(term, path.flat()))) return Infinity;
  // A remark filed under "Exports > note" is not the exports.
  if (path.length > 1 && path.at(-1)?.every(isRemark) && !terms.some((term) => occurs(term, path.at(-1) ?? [])))
    return Infinity;
  const first = path.findLastIndex((_, from) => terms.every((term) => occurs(term, path.slice(from).flat())));
  return path.reduce((sum, part, index) => {
    // One word needs its context ("Sex ratio > population"); two can stand alone ("Elevation > highest point").
    if (index < first) return sum + (index === 0 ? 0 : terms.length > 1 ? 0.9 : 1.5);
    return sum + (index > first && part[0]?.plain === 'total' ? 0 : extraWords(part, terms));
  }, 0);
}

function extraWords(part: Word[], terms: Term[]): number {
  const hits = terms.flatMap((term) => hitsOf(term, part));
  const start = Math.min(...hits.map(({ from }) => from));
  let aside = false;
  return part.reduce((sum, word, index) => {
    // "Life expectancy at birth" and "Exports - goods" are still life expectancy and exports.
    aside ||= index > start && (word.gap.includes(' - ') || (isPreposition(word) && /^(?:at|in|of)$/.test(word.plain)));
    if (word.plain === 'per' && !hits.some(({ from }) => from === index)) return sum + 1.5;
    if (hits.some(({ from, to }) => index >= from && index <= to) || isFiller(word) || word.bracketed) return sum;
    return sum + (isNeutral(word) ? 0.1 : aside || hits.length === 0 ? 0.75 : 1.5);
  }, 0);
}

/** The fields that are about just these terms, the closest first. */
export function fieldsFor(fields: FieldLine[], terms: Term[], within = CLOSE): FieldLine[] {
  return fields
    .map((field) => ({ field, distance: labelDistance(field, terms) }))
    .filter(({ distance }) => distance <= within)
    .sort((a, b) => a.distance - b.distance)
    .map(({ field }) => field);
}

/** What a value says of its label, when it says yes, no or nothing. */
export function polarityOf(value: string): 'yes' | 'no' | 'blank' {
  if (/^\W?(?:NA|N\/A|n\/a|[Uu]nknown|null)(?!\p{L})/u.test(value)) return 'blank';
  return /^\W?(?:no|none|false|never|0(?:\.0+)?)(?![\p{L}\d]|[.,]\d)/iu.test(value) ? 'no' : 'yes';
}
