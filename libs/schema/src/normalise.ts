import { InvalidInputError, type Json, type JsonObject, LIMITS, messageOf, type Problem } from '#contract';
import { isMeantNullable, orNull } from './dialects.js';
import {
  DATA,
  isJsonObject,
  listAt,
  MEMBERS,
  objectAt,
  ONE_SCHEMA,
  SCHEMA_LIST,
  SCHEMA_MAP,
  without,
} from './keywords.js';
import { merge } from './merge.js';
import { compilePattern } from './pattern.js';
import { resolveReference } from './reference.js';
import { isCheckedFormat } from './validate.js';
import { readNode } from './well-formed.js';

/** Of all a schema's patterns together, in characters and compiled instructions. */
const MAX_PATTERN_SIZE = 50_000;
const MAX_MERGED = 32;

interface Place {
  loc: Problem['loc'];
  /** How many objects and arrays hold the value described here. */
  depth: number;
  /** The schemas being read, outermost first. */
  trail: Json[];
}

/** The same schema in draft 2020-12, with `allOf` merged and no `$ref`, `nullable` or unknown keyword left. */
export function normalise(root: JsonObject, loc: Problem['loc']): JsonObject {
  return new Normaliser(root, loc).read(root, { loc, depth: 0, trail: [] });
}

class Normaliser {
  private chars = 0;
  private patternSize = 0;
  private properties = 0;
  private enumValues = 0;

  constructor(
    private readonly root: JsonObject,
    private readonly rootLoc: Problem['loc'],
  ) {}

  read(written: Json, place: Place): JsonObject {
    checkNesting(place);
    this.charge(2);
    const node = readNode(written, place.loc);
    if (typeof written === 'boolean') return node;
    this.count(node, place.loc);

    const within = { ...place, trail: [...place.trail, written] };
    const own = this.readKeywords(node, within);
    if (listAt(own, 'allOf').length > MAX_MERGED) {
      throw InvalidInputError.at(
        [...place.loc, 'allOf'],
        `has more than ${MAX_MERGED} parts; write them as one schema`,
      );
    }
    let schema = without(own, 'allOf');
    if (node.$ref !== undefined) schema = merge(schema, this.follow(node.$ref, within), place.loc);
    for (const part of listAt(own, 'allOf').filter(isJsonObject)) schema = merge(schema, part, place.loc);
    return isMeantNullable(node) ? orNull(schema) : schema;
  }

  private readKeywords(node: JsonObject, place: Place): JsonObject {
    const schema: JsonObject = {};
    for (const [keyword, value] of Object.entries(node)) {
      this.charge(keyword.length + (DATA.has(keyword) ? JSON.stringify(value).length : 0));
      const at = { ...step(place, keyword), depth: place.depth + (MEMBERS.has(keyword) ? 1 : 0) };
      if (DATA.has(keyword)) schema[keyword] = value;
      else if (ONE_SCHEMA.has(keyword)) schema[keyword] = typeof value === 'boolean' ? value : this.read(value, at);
      else if (SCHEMA_LIST.has(keyword)) schema[keyword] = this.readList(listAt(node, keyword), at);
      else if (SCHEMA_MAP.has(keyword)) schema[keyword] = this.readMap(objectAt(node, keyword), at);
      else if (keyword === '$dynamicRef' || keyword === '$recursiveRef') throw recursion(at.loc);
    }
    return this.readPatterns(schema, place.loc);
  }

  private readList(list: Json[], place: Place): Json[] {
    return list.map((node, index) => this.read(node, step(place, index)));
  }

  private readMap(map: JsonObject, place: Place): JsonObject {
    const entries = Object.entries(map).map(([name, node]): [string, Json] => {
      if (name.length > LIMITS.fieldNameChars) {
        throw InvalidInputError.at(place.loc, `has a name longer than ${LIMITS.fieldNameChars} characters; shorten it`);
      }
      this.charge(name.length);
      return [name, this.read(node, step(place, name))];
    });
    return Object.fromEntries(entries);
  }

  private follow(ref: Json, place: Place): JsonObject {
    const loc = [...place.loc, '$ref'];
    const { target, path } = resolveReference(ref, this.root, loc);
    if (place.trail.includes(target)) throw recursion(loc);
    return this.read(target, { ...place, loc: [...this.rootLoc, ...path] });
  }

  private readPatterns(schema: JsonObject, loc: Problem['loc']): JsonObject {
    for (const source of Object.keys(objectAt(schema, 'patternProperties'))) {
      const fault = this.faultOfPattern(source);
      if (fault) throw InvalidInputError.at([...loc, 'patternProperties', source], fault);
    }
    const fault = typeof schema.pattern === 'string' && this.faultOfPattern(schema.pattern);
    if (!fault) return schema;
    // Zod spells out each format as a pattern too, so nothing is lost by checking the format alone.
    if (isCheckedFormat(schema.format)) return without(schema, 'pattern');
    throw InvalidInputError.at([...loc, 'pattern'], fault);
  }

  private faultOfPattern(source: string): string | undefined {
    let fault;
    try {
      this.patternSize += compilePattern(source).size;
    } catch (error) {
      fault = `cannot be used (${messageOf(error)}); write a simpler one, with no backreference and no lookahead except right after ^`;
    }
    this.patternSize += source.length;
    if (this.patternSize <= MAX_PATTERN_SIZE) return fault;
    throw InvalidInputError.at(
      this.rootLoc,
      'has patterns that are too large; use fewer, or lower their repeat counts',
    );
  }

  private count(node: JsonObject, loc: Problem['loc']): void {
    this.properties += Object.keys(objectAt(node, 'properties')).length;
    this.enumValues += listAt(node, 'enum').length;
    if (this.properties > LIMITS.schemaProperties) {
      const msg = `brings the schema to more than ${LIMITS.schemaProperties} properties; split the schema`;
      throw InvalidInputError.at([...loc, 'properties'], msg);
    }
    if (this.enumValues > LIMITS.schemaEnumValues) {
      const msg = `brings the schema to more than ${LIMITS.schemaEnumValues} enum values; use a plain string`;
      throw InvalidInputError.at([...loc, 'enum'], msg);
    }
  }

  /** Counted on the way, since a few references that each use the next one twice would never finish expanding. */
  private charge(chars: number): void {
    this.chars += chars;
    if (this.chars <= LIMITS.schemaChars) return;
    throw InvalidInputError.at(
      this.rootLoc,
      `is longer than ${LIMITS.schemaChars} characters once each $ref is written out; use fewer references`,
    );
  }
}

function step(place: Place, key: string | number): Place {
  return { ...place, loc: [...place.loc, key] };
}

function checkNesting({ loc, depth, trail }: Place): void {
  if (depth > LIMITS.schemaDepth) {
    throw InvalidInputError.at(loc, `lies more than ${LIMITS.schemaDepth} objects and arrays deep; flatten the schema`);
  }
  if (trail.length > LIMITS.jsonDepth) {
    throw InvalidInputError.at(loc, 'lies behind too many references and unions; flatten the schema');
  }
}

function recursion(loc: Problem['loc']): InvalidInputError {
  return InvalidInputError.at(loc, 'makes the schema recursive; write out as many levels as you need');
}
