import { isJsonObject, isKeyword, isOrderLost, objectAt, optionalNames } from '../keywords.js';
import { isKnownFormat } from '../validate.js';
import { flaw, type Flaw } from './flaw.js';
import { unclosed, unknownNames } from './objects.js';
import type { Part } from './walk.js';

const BOUNDS = [
  ['minimum', 'maximum'],
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minProperties', 'maxProperties'],
] as const;

/** At the root these tie fields together, and each field is researched and checked alone. */
const ACROSS_FIELDS = [
  'anyOf',
  'oneOf',
  'not',
  'if',
  'dependentRequired',
  'dependentSchemas',
  'minProperties',
  'maxProperties',
];
const IN_THE_BASIS = ['reasoning', 'confidence', 'confidence_score', 'citations'];

/** What Muster accepts in one schema within a document, but its author may not have meant. */
export function adviceOn(part: Part): Flaw[] {
  const { written, node, path, under } = part;
  if (!isJsonObject(written)) return [];
  const flaws = [...unclosed(part, 'warning'), ...unknownNames(part, 'warning')];
  const warn = (steps: string[], message: string) => flaws.push(flaw('warning', [...path, ...steps], message));

  for (const key of Object.keys(written)) {
    if (!isKeyword(key) && !key.startsWith('x-')) warn([key], 'is not a keyword and is ignored; correct or remove it');
  }
  if (typeof node.format === 'string' && !isKnownFormat(node.format)) {
    warn(['format'], 'is shown to the model but not checked; add a "pattern" to enforce it');
  }
  if ((node.default ?? null) !== null)
    warn(['default'], 'is never filled in; apply it yourself where a value is missing');
  if (node.type === 'null' && under === 'properties')
    warn(['type'], 'allows only null; add a type, as in ["string", "null"]');
  for (const [least, most] of BOUNDS) {
    const [low, high] = [node[least], node[most]];
    if (typeof low === 'number' && typeof high === 'number' && low > high) {
      warn([least], `is above "${most}", so no value can fit; correct one of them`);
    }
  }
  if (isOrderLost(node) && optionalNames(node).length > 0) {
    warn(['properties'], 'has whole numbers as names, which are read first; give the order in "propertyOrdering"');
  }
  if (under !== '') return flaws;

  for (const keyword of ACROSS_FIELDS.filter((name) => name in node)) {
    warn([keyword], 'is not enforced at the root, where each field is checked alone; put the fields in one object');
  }
  for (const name of IN_THE_BASIS.filter((field) => field in objectAt(node, 'properties'))) {
    warn(['properties', name], 'repeats what the basis of every field gives; remove it');
  }
  return flaws;
}
