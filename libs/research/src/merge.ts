import { type Citation, isObject, type Json, type PartBasis } from '#contract';
import { fold } from '#evidence';
import type { Field } from '#judges';
import { conform } from '#schema';
import { citedParts, type Finding, isBlank, isDecided, joinCitations } from './check/finding.js';
import { labelOf, regroupParts } from './check/parts.js';

const SURENESS = ['low', 'medium', 'high'];

/** What is known after a later round. Lists, objects and texts add up, and an emptier answer never replaces a fuller one. */
export function mergeFindings(field: Field, earlier: Finding, later: Finding): Finding {
  if (!isDecided(later)) return isDecided(earlier) || excerptsIn(later) <= excerptsIn(earlier) ? earlier : later;
  if (!isDecided(earlier) || field.kind === 'condition') return later;

  const isText = typeof earlier.value === 'string' && typeof later.value === 'string';
  if (isText && addsNothing(later, earlier) && citedParts(later) < citedParts(earlier)) return earlier;
  const joined = conform(isText ? mergeTexts(earlier, later) : mergeValues(earlier.value, later.value), field.schema);
  if (!joined.ok) return citedParts(later) >= citedParts(earlier) ? later : earlier;
  const { value } = joined;
  const isSame = (finding: Finding) => JSON.stringify(finding.value) === JSON.stringify(value);
  const reasons = isSame(earlier) ? [earlier] : isSame(later) ? [later] : [earlier, later];
  const parts = regroupParts(field.name, value, [earlier, later].flatMap(partsIn));
  return {
    ...later,
    value,
    reasoning: reasons.map(({ reasoning }) => reasoning).join(' '),
    confidence: reasons
      .map(({ confidence }) => confidence)
      .reduce((a, b) => (SURENESS.indexOf(a) < SURENESS.indexOf(b) ? a : b)),
    citations: joinCitations([...earlier.citations, ...later.citations]),
    places: [...(earlier.places ?? []), ...(later.places ?? [])],
    ...(parts.length > 0 && { parts }),
  };
}

/** The later text, after those of the earlier one's sentences whose evidence it has left out. */
function mergeTexts(earlier: Finding, later: Finding): string {
  const kept = partsIn(earlier).filter((part) => !addsNothing(part, later));
  return [...kept, later].map(({ value }) => labelOf(value)).join(' ');
}

function mergeValues(earlier: Json, later: Json): Json {
  if (Array.isArray(earlier) && Array.isArray(later)) return mergeLists(earlier, later);
  if (!isObject(earlier) || !isObject(later)) return isBlank(later) ? (earlier ?? later) : later;
  const keys = [...new Set([...Object.keys(earlier), ...Object.keys(later)])];
  return Object.fromEntries(keys.map((key) => [key, mergeValues(earlier[key] ?? null, later[key] ?? null)]));
}

/** Two items are one if they have one label and disagree in nothing. */
function mergeLists(earlier: Json[], later: Json[]): Json[] {
  const items = [...earlier];
  const labels = earlier.map((item) => fold(labelOf(item)));
  for (const item of later) {
    const label = fold(labelOf(item));
    const place = earlier.findIndex((one, index) => labels[index] === label && agree(one, item));
    if (place < 0) items.push(item);
    else items[place] = mergeValues(earlier[place] ?? null, item);
  }
  return items;
}

function agree(a: Json, b: Json): boolean {
  if (isBlank(a) || isBlank(b) || (Array.isArray(a) && Array.isArray(b))) return true;
  if (isObject(a) && isObject(b)) return Object.entries(a).every(([key, member]) => agree(member, b[key] ?? null));
  return fold(JSON.stringify(a)) === fold(JSON.stringify(b));
}

/** A text of one sentence is its own part. */
function partsIn({ field, value, citations, parts }: Finding): PartBasis[] {
  return parts ?? [{ field, value, citations }];
}

function addsNothing({ citations }: { citations: Citation[] }, other: Finding): boolean {
  const known = other.citations.flatMap(({ excerpts }) => excerpts);
  return citations.every(({ excerpts }) => excerpts.every((excerpt) => known.some((one) => one.includes(excerpt))));
}

function excerptsIn({ citations }: Finding): number {
  return citations.flatMap(({ excerpts }) => excerpts).length;
}
