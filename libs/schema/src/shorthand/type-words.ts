import { InvalidInputError, type JsonObject, type Problem } from '#contract';
import { orNull } from '../dialects.js';
import { misspelt } from '../spelling.js';

const MEANINGS: [string[], JsonObject][] = [
  [['string', 'str', 'text'], { type: 'string' }],
  [['number', 'float', 'double', 'decimal'], { type: 'number' }],
  [['integer', 'int'], { type: 'integer' }],
  [['boolean', 'bool'], { type: 'boolean' }],
  [['array', 'list'], { type: 'array', items: { type: 'string' } }],
  [['object', 'dict'], { type: 'object' }],
  [['any'], {}],
  [['date'], { type: 'string', format: 'date' }],
  [['datetime', 'date-time'], { type: 'string', format: 'date-time' }],
  [['email'], { type: 'string', format: 'email' }],
  [['url', 'uri'], { type: 'string', format: 'uri' }],
  [['uuid'], { type: 'string', format: 'uuid' }],
  [['currency', 'money'], { type: 'string', description: 'An amount of money, with its currency.' }],
];

const WORDS = new Map(MEANINGS.flatMap(([words, schema]) => words.map((word) => [word, schema])));
const MAX_TYPE_CHARS = 60;

/** What a type such as `int`, `list:number`, `list[str]`, `string[]` or `date?` means. Undefined for other text. */
export function schemaOfType(written: string): JsonObject | undefined {
  if (written.length > MAX_TYPE_CHARS) return undefined;
  const text = written.replaceAll(' ', '').toLowerCase();
  const nullable = /^(.+)(?:\?|\|null|\|none)$|^optional\[(.+)\]$/.exec(text);
  const list = /^(?:list|array)(?::(.+)|\[(.+)\]|<(.+)>)$|^(.+)\[\]$/.exec(text);
  const inner = (nullable ?? list)?.slice(1).find(Boolean);
  if (inner === undefined) return structuredClone(WORDS.get(text));
  const schema = schemaOfType(inner);
  return schema && (nullable ? orNull(schema) : { type: 'array', items: schema });
}

/** Text that is no type, such as "Y-m-d" or "the founder's name", describes a string. */
export function schemaOfHint(hint: string, loc: Problem['loc']): JsonObject {
  const schema = schemaOfType(hint);
  if (schema) return schema;
  const text = hint.trim();
  const meant = misspelt(text.replace(/^list: */, ''), ['string', 'number', 'integer', 'boolean', 'array', 'object']);
  if (meant) throw InvalidInputError.at(loc, `has the unknown type "${text}"; write "${meant}"`);
  const described = (description: string): JsonObject => ({ type: 'string', ...(description && { description }) });
  return text.startsWith('list:') ? { type: 'array', items: described(text.slice(5).trim()) } : described(text);
}
