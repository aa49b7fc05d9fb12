import { InvalidArgumentError } from 'commander';
import type { Enrichment, Generator, JsonObject, MatchCondition } from '#contract';

const TYPES = new Map<string, JsonObject>([
  ['text', { type: 'string' }],
  ['number', { type: 'number' }],
  ['integer', { type: 'integer' }],
  ['boolean', { type: 'boolean' }],
  ['list', { type: 'array', items: { type: 'string' } }],
]);

const NAME_WORDS = 4;
const NAME_CHARS = 40;

export const FIELD_FORM = `NAME[:TYPE][=DESCRIPTION], where TYPE is ${[...TYPES.keys()].join(', ')}`;

export type Fields = [name: string, schema: JsonObject][];

/** Adds `TEXT` or `NAME=TEXT` to the conditions so far. */
export function addCondition(given: string, earlier: MatchCondition[] = []): MatchCondition[] {
  const [, name, text = given] = /^([\p{L}_][\p{L}\p{N}_-]*)=(.*)$/su.exec(given) ?? [];
  const description = text.trim();
  if (!description) throw new InvalidArgumentError('It must say what a match has to meet.');
  return [...earlier, { name: name ?? freshName(description, earlier), description }];
}

/** Adds `NAME[:TYPE][=DESCRIPTION]` to the fields so far. */
export function addField(given: string, earlier: Fields = []): Fields {
  const parts = /^([^:=]+)(?::([^=]*))?(?:=(.*))?$/s.exec(given) ?? [];
  const [, name, type = 'text', description] = Array.from(parts, (part: string | undefined) => part?.trim());
  const schema = TYPES.get(type);
  if (!name || !schema) throw new InvalidArgumentError(`It must be ${FIELD_FORM}.`);
  if (earlier.some(([taken]) => taken === name)) throw new InvalidArgumentError(`"${name}" is given twice.`);
  return [...earlier, [name, description ? { ...schema, description } : schema]];
}

/** One enrichment for all the fields, so that each match is read once. */
export function enrichmentOf(fields: Fields, tier: Generator = 'core'): Enrichment {
  return {
    processor: tier === 'preview' ? 'base' : tier,
    output_schema: { type: 'json', json_schema: { type: 'object', properties: Object.fromEntries(fields) } },
  };
}

function freshName(description: string, earlier: MatchCondition[]): string {
  const claim = description.toLowerCase().replace(/^(?:\S+ )?(?:must|should) (?:be |have )?(?=\S)/, '');
  const words = claim.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['condition'];
  const stem = Array.from(words.slice(0, NAME_WORDS).join('_')).slice(0, NAME_CHARS).join('');
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}_${number}`;
    if (!earlier.some((condition) => condition.name === name)) return name;
  }
}
