import { quantitiesOf, type Quantity, type Unit } from './quantities.js';
import { type Days, recencyIn } from './recency.js';

/** A demand on a number, and where the condition's text makes it. */
export interface Comparison {
  holds(value: number): boolean;
  unit: Unit | undefined;
  year: boolean;
  /** The demand is on the whole date that the year is part of. */
  days?: Days;
  /** What a comparative measures when the condition does not say: "taller than" asks about height. */
  implies: string | undefined;
  start: number;
  end: number;
}

type Relation = (value: number, bound: number) => boolean;
const above: Relation = (value, bound) => value > bound;
const below: Relation = (value, bound) => value < bound;
const atLeast: Relation = (value, bound) => value >= bound;
const atMost: Relation = (value, bound) => value <= bound;
const equal: Relation = (value, bound) => value === bound;

const MORE = '(?:more|greater|higher|larger|bigger|longer|taller|heavier|older|later|newer) than';
const LESS = '(?:less|fewer|lower|smaller|shorter|lighter|cheaper|younger|earlier) than';
const before = (phrases: string) => new RegExp(`(?<!\\p{L})(?:${phrases}) ?(?:the year |the )?$`, 'iu');
const after = (phrases: string) => new RegExp(`^ ?(?:${phrases})(?!\\p{L}| [$€£]?\\d)`, 'iu');

const BEFORE: [RegExp, Relation][] = [
  [before(`at least|not? ${LESS}|(?:a )?minimum of|since|[io]n or after|>=|≥`), atLeast],
  [before(`at most|not? ${MORE}|(?:a )?maximum of|up to|until|[io]n or before|<=|≤`), atMost],
  [before(`${MORE}|over|above|after|exceed(?:s|ing)?|in excess of|>`), above],
  [before(`${LESS}|under|below|before|prior to|<`), below],
  [before('exactly|equal to|='), equal],
];
const AFTER: [RegExp, Relation][] = [
  [after('\\+|(?:or|and) (?:more|later|after|above|over|higher|greater|newer|up)|onwards?'), atLeast],
  [after('(?:or|and) (?:less|fewer|earlier|before|below|under|lower)'), atMost],
];
const IMPLIED = new Map(
  Object.entries({
    taller: 'height',
    longer: 'length',
    cheaper: 'price',
    older: 'age',
    younger: 'age',
  }),
);
const MEASURED_IN = new Map(
  Object.entries({ area: 'area', weight: 'weight', dollars: 'price', euros: 'price', sterling: 'price' }),
);
const OF_TIME = /\b(?:after|before|since|until|prior|later|earlier|newer|onwards?|year)\b/i;
const OF_AMOUNT =
  /\b(?:more|less|fewer|over|under|above|below|least|most|exceed\w{0,3}|\w{1,9}(?<!lat|earli|new)er than)\b|\+/i;

/** Every comparison in a condition, in order. A number with no word of comparison ("ISO 9001") makes none. */
export function comparisonsOf(text: string): Comparison[] {
  const quantities = quantitiesOf(text);
  const found: Comparison[] = [];
  for (const [index, quantity] of quantities.entries()) {
    if (quantity.start < (found.at(-1)?.end ?? 0)) continue;
    const comparison = range(text, quantity, quantities[index + 1]) ?? period(text, quantity) ?? bound(text, quantity);
    if (comparison) found.push(comparison);
  }
  return [...found, ...recent(text)].sort((a, b) => a.start - b.start);
}

function recent(text: string): Comparison[] {
  const span = recencyIn(text);
  if (!span) return [];
  const holds = (year: number) => year >= new Date(span.days[0]).getUTCFullYear();
  return [{ ...span, holds, unit: undefined, year: true, implies: undefined }];
}

const leadOf = (text: string, { start }: Quantity) => text.slice(Math.max(0, start - 40), start);
const looksLikeYear = ({ bare, value }: Quantity) => bare && value >= 1000 && value <= 2100;

function range(text: string, low: Quantity, high: Quantity | undefined): Comparison | undefined {
  if (!high) return undefined;
  const opener = /\b(?:between|from) $/i.exec(leadOf(text, low))?.[0] ?? '';
  const link = text.slice(low.end, high.start).trim();
  if (!/^(?:to|-|–)$/.test(link) && !(link === 'and' && /between/i.test(opener))) return undefined;
  // In "between 5 and 10 million" the scale is said once.
  const scaled =
    /illion|thousand/i.test(text.slice(high.start, high.end)) && /^\D?[\d.]{1,5}$/.test(text.slice(low.start, low.end));
  const lifted = low.value * 1000 ** Math.floor(Math.log10(high.value) / 3);
  const least = scaled && lifted <= high.value ? lifted : low.value;
  return {
    holds: (value) => value >= least && value <= high.value,
    unit: high.unit ?? low.unit,
    year:
      looksLikeYear(low) &&
      looksLikeYear(high) &&
      !/^ (?!and|or|that|with|in\b|incl)\p{Ll}/u.test(text.slice(high.end)),
    implies: MEASURED_IN.get((high.unit ?? low.unit)?.dimension ?? ''),
    start: low.start - opener.length,
    end: high.end,
  };
}

/** "in the 1990s", "before the 19th century", "in the last 5 years". */
function period(text: string, quantity: Quantity): Comparison | undefined {
  const { value, unit } = quantity;
  const lead = leadOf(text, quantity);
  const lately = unit?.size === 525_960 ? /\b(?:last|past) $/i.exec(lead) : null;
  const decade = looksLikeYear(quantity) ? /^'?s\b/.exec(text.slice(quantity.end)) : null;
  const century = /^(?:st|nd|rd|th)[ -]century/i.exec(text.slice(quantity.end));
  let first: number, last: number;
  if (lately) [first, last] = [new Date().getFullYear() - value, Infinity];
  else if (decade) [first, last] = [value, value + (value % 100 === 0 && value < 2000 ? 99 : 9)];
  else if (century) [first, last] = [value * 100 - 100, value * 100 - 1];
  else return undefined;

  const { relation, length } = relationAt(BEFORE, lately ? '' : lead) ?? { length: lately?.[0].length ?? 0 };
  const edge = relation === above || relation === atMost ? last : first;
  return {
    holds: (year) => (relation ? relation(year, edge) : year >= first && year <= last),
    unit: undefined,
    year: true,
    implies: undefined,
    start: quantity.start - length,
    end: quantity.end + ((decade ?? century)?.[0].length ?? 0),
  };
}

function bound(text: string, quantity: Quantity): Comparison | undefined {
  const lead = leadOf(text, quantity);
  const opener = relationAt(BEFORE, lead);
  const closer = relationAt(AFTER, text.slice(quantity.end, quantity.end + 40));
  const inYear = looksLikeYear(quantity) && /\b(?:in|from) $/i.test(lead);
  const relation = closer?.relation ?? opener?.relation ?? (inYear ? equal : undefined);
  if (!relation) return undefined;
  const [start, end] = [quantity.start - (opener?.length ?? 0), quantity.end + (closer?.length ?? 0)];
  const phrase = text.slice(start, end);
  return {
    holds: (value) => relation(value, quantity.value),
    unit: quantity.unit,
    year: quantity.bare && (OF_TIME.test(phrase) || (inYear && !OF_AMOUNT.test(phrase))),
    implies: IMPLIED.get(/(\w{1,9}) than/.exec(phrase)?.[1] ?? '') ?? MEASURED_IN.get(quantity.unit?.dimension ?? ''),
    start,
    end,
  };
}

function relationAt(table: [RegExp, Relation][], text: string): { relation?: Relation; length: number } | undefined {
  for (const [pattern, relation] of table) {
    const match = pattern.exec(text);
    if (match) return { relation, length: match[0].length };
  }
  return undefined;
}

/** The ends of what a figure in a text may stand for: "more than 50" is anything from there up. */
export function extremesOf(text: string, figure: Quantity): Quantity[] {
  const relation =
    relationAt(AFTER, text.slice(figure.end, figure.end + 20))?.relation ??
    relationAt(BEFORE, leadOf(text, figure))?.relation;
  if (!relation || relation === equal) return [figure];
  const upward = relation === above || relation === atLeast;
  const nudge = relation(figure.value, figure.value) ? 0 : upward ? 1e-6 : -1e-6;
  return [figure.value + nudge, upward ? Infinity : -Infinity].map((value) => ({ ...figure, value }));
}

/** Undefined when the quantity measures something else, as euros do when dollars were asked for. */
export function satisfies(comparison: Comparison, { value, unit, bare }: Quantity): boolean | undefined {
  if (comparison.year) return bare ? comparison.holds(value) : undefined;
  if (!comparison.unit || !unit) return comparison.unit?.dimension === 'percent' ? undefined : comparison.holds(value);
  if (unit.dimension !== comparison.unit.dimension) return undefined;
  return comparison.holds(value * (unit.size / comparison.unit.size));
}
