import type { JsonObject } from '#contract';
import { BOOKKEEPING, CONSTRAINTS, isJsonObject, listAt, objectAt, TYPES_OF_KEYWORD } from '../keywords.js';
import { WRAP_IT } from '../output-schema.js';
import { flaw, type Flaw, quoted } from './flaw.js';
import { unclosed, unknownNames } from './objects.js';
import type { Vendor } from './targets.js';
import type { Part } from './walk.js';

/** The keyword at fault, or none for the whole schema, and the message. */
type Fault = [keyword: string | undefined, message: string];
type Rule = (part: Part, vendor: Vendor) => Fault[];

const NULLABLE = {
  'type list': '"type": ["string", "null"]',
  anyOf: '"anyOf": [{"type": "string"}, {"type": "null"}]',
  flag: '"type": "string", "nullable": true',
};

const FIXES = new Map([
  ['oneOf', 'use "anyOf"'],
  ['allOf', 'write its parts as one schema'],
  ['const', 'use an "enum" of one value'],
  ['$ref', 'write the definition out here'],
  ['$defs', 'write each definition out where it is used'],
  ['definitions', 'write each definition out where it is used'],
  ['prefixItems', 'use "items", or an object with a property for each position'],
  ['patternProperties', 'use a list of {"key", "value"} objects'],
]);

const RULES: Rule[] = [root, spelling, types, nulls, values, unions];

/** What a vendor would say of one schema within a document. */
export function brokenRules(part: Part, vendor: Vendor): Flaw[] {
  const { written, path } = part;
  if (!isJsonObject(written))
    return [flaw('error', path, 'is true or false; write a schema, such as {"type": "string"}')];
  const faults = RULES.flatMap((rule) => rule(part, vendor));
  return [
    ...refusedKeywords(written, part, vendor),
    ...faults.map(([keyword, message]) => flaw('error', keyword ? [...path, keyword] : path, message)),
    ...(vendor.unclosed ? unclosed(part, vendor.unclosed) : []),
    ...(vendor.needsKnownNames ? unknownNames(part, 'error') : []),
  ];
}

function refusedKeywords(written: JsonObject, { path }: Part, vendor: Vendor): Flaw[] {
  return Object.keys(written)
    .filter((keyword) => !vendor.takes(keyword))
    .map((keyword) =>
      vendor.doubts?.includes(keyword)
        ? flaw('warning', [...path, keyword], `is not in ${vendor.name}'s documents; ${fixFor(keyword, vendor)}`)
        : flaw('error', [...path, keyword], `is not supported by ${vendor.name}; ${fixFor(keyword, vendor)}`),
    );
}

function fixFor(keyword: string, vendor: Vendor): string {
  if (keyword === 'nullable' || keyword === 'x-nullable') return `allow null as in ${NULLABLE[vendor.nullable]}`;
  if (!CONSTRAINTS.has(keyword)) return FIXES.get(keyword) ?? 'remove it';
  return vendor.takes('description') ? 'say it in the description' : 'remove it, and check the answers yourself';
}

function root({ node, under }: Part, { rootUnions }: Vendor): Fault[] {
  if (under !== '') return [];
  if ('anyOf' in node && !rootUnions) return [['anyOf', `cannot be used at the root; ${WRAP_IT}`]];
  if (node.type === undefined && 'anyOf' in node) return [];
  if (node.type !== 'object') {
    const isObject = [node.type ?? 'object'].flat().includes('object');
    return [
      [
        'type',
        `must be "object" at the root; ${isObject ? 'write "type": "object" and the properties here' : WRAP_IT}`,
      ],
    ];
  }
  const isEmpty = Object.keys(objectAt(node, 'properties')).length === 0 && !('anyOf' in node);
  return isEmpty ? [['properties', 'must name at least one field, such as {"ceo": {"type": "string"}}']] : [];
}

function spelling({ written, node }: Part, { takes, needsLoneRefs }: Vendor): Fault[] {
  if (!isJsonObject(written)) return [];
  const faults: Fault[] = [];
  if (JSON.stringify(written.type) !== JSON.stringify(node.type)) {
    faults.push(['type', `is not spelt as JSON Schema has it; write ${JSON.stringify(node.type)}`]);
  }
  if (Array.isArray(written.items)) faults.push(['items', 'is a list; give one schema for all the items']);
  for (const bound of ['exclusiveMinimum', 'exclusiveMaximum'].filter(takes)) {
    if (typeof written[bound] === 'boolean') faults.push([bound, 'is true or false; give the bound itself']);
  }
  const beside = Object.keys(written).filter((keyword) => keyword !== '$ref' && !BOOKKEEPING.has(keyword));
  if (needsLoneRefs && '$ref' in written && beside.length > 0) {
    faults.push(['$ref', `cannot have ${quoted(beside)} beside it; write the definition out here`]);
  }
  return faults;
}

function types({ node, under }: Part, vendor: Vendor): Fault[] {
  const named = [node.type ?? []].flat();
  const faults: Fault[] = [];
  if (Array.isArray(node.type) && !vendor.typeLists) {
    const fix = named.includes('null') ? `allow null as in ${NULLABLE[vendor.nullable]}` : 'give one type';
    faults.push(['type', `cannot be a list for ${vendor.name}; ${fix}`]);
  }
  if (vendor.needsTypes) {
    const isIndirect = under === '' || ['anyOf', 'oneOf', 'allOf', '$ref'].some((keyword) => keyword in node);
    if (named.length === 0 && !isIndirect) faults.push([undefined, 'has no "type"; give it one']);
    if (named.includes('array') && !('items' in node || 'prefixItems' in node)) {
      faults.push([undefined, 'is an array with no "items"; give their schema']);
    }
    if (named.includes('object') && under !== '' && node.additionalProperties === false && !('properties' in node)) {
      faults.push([undefined, 'is an object with no "properties"; name them']);
    }
  }
  for (const keyword of vendor.needsMatchingTypes ? Object.keys(node).filter(vendor.takes) : []) {
    const wanted = TYPES_OF_KEYWORD.get(keyword);
    if (wanted && !wanted.some((type) => named.includes(type))) {
      faults.push([keyword, `needs the type ${wanted.join(' or ')}; set that type or remove it`]);
    }
  }
  return faults;
}

function nulls({ node, under }: Part, { name, nullable, standaloneNull }: Vendor): Fault[] {
  const isBranch = (under === 'anyOf' || under === 'oneOf') && nullable !== 'flag';
  if (node.type !== 'null' || standaloneNull || isBranch) return [];
  return [['type', `cannot be "null" here for ${name}; allow null as in ${NULLABLE[nullable]}`]];
}

function values({ node }: Part, { name, takes, formats, stringEnumsOnly }: Vendor): Fault[] {
  const faults: Fault[] = [];
  if (typeof node.format === 'string' && takes('format') && formats && !formats.includes(node.format)) {
    faults.push(['format', `is not one that ${name} has; remove it or use one of ${formats.join(', ')}`]);
  }
  const areStrings = node.type === 'string' && listAt(node, 'enum').every((value) => typeof value === 'string');
  if (stringEnumsOnly && 'enum' in node && !areStrings) {
    faults.push(['enum', `is only for strings at ${name}; set "type": "string" and list only strings`]);
  }
  return faults;
}

function unions({ node }: Part, vendor: Vendor): Fault[] {
  const branches = listAt(node, 'anyOf').filter((branch) => !isJsonObject(branch) || branch.type !== 'null');
  if (vendor.unions || branches.length < 2) return [];
  return [['anyOf', `may only add null to one schema for ${vendor.name}; choose one form, or make each a property`]];
}
