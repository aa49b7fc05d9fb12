import type { Dialect } from '../rewrite.js';
import type { Severity } from './flaw.js';
import type { Limits } from './limits.js';

export const SCHEMA_TARGETS = ['muster', 'openai', 'parallel', 'clay', 'tinyfish'] as const;

export type SchemaTarget = (typeof SCHEMA_TARGETS)[number];

/** A service's rules, as its documents give them. Each is read by one check and by the rewriter. */
export interface Vendor extends Dialect {
  name: string;
  /** Keywords that it may or may not take, since its documents are silent. They earn a warning and are rewritten. */
  doubts?: string[];
  /** Whether `type` may be a list. */
  typeLists: boolean;
  /** How it answers an object that is not closed. */
  unclosed?: Severity;
  /** Whether every schema needs a `type`, and every array its `items`. */
  needsTypes: boolean;
  /** Whether a keyword needs the type it applies to beside it. */
  needsMatchingTypes?: boolean;
  /** Whether `required` and `propertyOrdering` may name only what is in `properties`. */
  needsKnownNames?: boolean;
  /** Whether `$ref` must be the only keyword of its schema. */
  needsLoneRefs?: boolean;
  rootUnions?: boolean;
  limits: Limits;
}

const only = (keywords: string[]) => (keyword: string) => keywords.includes(keyword);
const allBut = (keywords: string[]) => (keyword: string) => !keywords.includes(keyword);

const STRUCTURE = [
  ...['type', 'title', 'description', 'enum', 'anyOf', 'properties', 'required', 'additionalProperties', 'items'],
  ...['$schema', '$ref', '$defs', 'definitions'],
];

const OPENAI: Vendor = {
  name: 'OpenAI',
  takes: only([
    ...[...STRUCTURE, 'const', 'pattern', 'format', 'minItems', 'maxItems'],
    ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  ]),
  doubts: ['minLength', 'maxLength', 'default'],
  formats: ['date-time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid'],
  nullable: 'type list',
  typeLists: true,
  standaloneNull: true,
  objects: 'closed',
  unclosed: 'error',
  unions: true,
  stringEnumsOnly: false,
  needsTypes: true,
  needsKnownNames: true,
  needsLoneRefs: true,
  limits: { depth: 10, properties: 5_000, enumValues: 1_000, textChars: 120_000, largeEnumChars: 15_000 },
};

export const VENDORS: Record<Exclude<SchemaTarget, 'muster'>, Vendor> = {
  openai: OPENAI,
  parallel: {
    name: 'Parallel',
    takes: allBut([
      ...['format', 'pattern', 'minLength', 'maxLength', 'minimum', 'maximum', 'multipleOf'],
      ...['minItems', 'maxItems', 'uniqueItems', 'contains', 'minContains', 'maxContains', 'unevaluatedItems'],
      ...['minProperties', 'maxProperties', 'patternProperties', 'propertyNames', 'unevaluatedProperties'],
      ...['nullable', 'exclusiveMinimum', 'exclusiveMaximum'],
    ]),
    doubts: ['nullable', 'exclusiveMinimum', 'exclusiveMaximum'],
    nullable: 'type list',
    typeLists: true,
    standaloneNull: false,
    objects: 'closed',
    unclosed: 'warning',
    unions: true,
    stringEnumsOnly: false,
    needsTypes: false,
    limits: { depth: 5, properties: 100, enumValues: 500, textChars: 15_000, largeEnumChars: 7_500, chars: 10_000 },
  },
  // Clay hands the schema on to OpenAI, whose rules hold where Clay states none.
  clay: {
    ...OPENAI,
    name: 'Clay',
    takes: only(STRUCTURE),
    doubts: [],
    nullable: 'anyOf',
    typeLists: false,
    unions: false,
  },
  tinyfish: {
    name: 'TinyFish',
    takes: only([
      ...['type', 'nullable', 'anyOf', 'enum', 'format', 'minimum', 'maximum'],
      ...['properties', 'propertyOrdering', 'required', 'items', 'minItems', 'maxItems'],
    ]),
    formats: ['date', 'date-time', 'duration', 'time'],
    nullable: 'flag',
    typeLists: false,
    standaloneNull: false,
    objects: 'open',
    unions: true,
    stringEnumsOnly: true,
    needsTypes: false,
    needsMatchingTypes: true,
    needsKnownNames: true,
    rootUnions: true,
    limits: { depth: 10, bytes: 65_536 },
  },
};
