import { type Json, type JsonObject, LIMITS } from '#contract';
import { isJsonObject, MEMBERS, ONE_SCHEMA, SCHEMA_LIST, SCHEMA_MAP } from '../keywords.js';
import { resolveReference } from '../reference.js';
import { readNode } from '../well-formed.js';
import { attempt, type Flaw, type Path } from './flaw.js';

/** One schema within a document. */
export interface Part {
  written: Json;
  /** Its keywords in draft 2020-12. */
  node: JsonObject;
  path: Path;
  /** The keyword that holds it. Empty for the root. */
  under: string;
  /** The most objects and arrays that hold a value it describes. */
  depth: number;
}

type Place = Omit<Part, 'written' | 'node'>;

/** Each schema that the root uses, once, where it is written. A malformed one is an error, and is not entered. */
export function walk(schema: JsonObject, rootPath: Path): { parts: Part[]; errors: Flaw[] } {
  // Places are told apart by identity, and only in a copy is no object in two of them.
  const root = JSON.parse(JSON.stringify(schema)) as JsonObject;
  const seen = new Map<Json, Part | undefined>();
  const parts: Part[] = [];
  const errors: Flaw[] = [];

  function meet(written: Json, place: Place): Part | undefined {
    const read = attempt(() => readNode(written, place.path));
    const part = read.value && { written, node: read.value, ...place };
    errors.push(...read.errors);
    if (part) parts.push(part);
    return part;
  }

  function visit(written: Json, place: Place, trail: Json[]): void {
    if (trail.includes(written) || trail.length > LIMITS.jsonDepth) return;
    const isNew = !isJsonObject(written) || !seen.has(written);
    if (isNew) seen.set(written, meet(written, place));
    const part = seen.get(written);
    if (!part || !isJsonObject(written) || (!isNew && part.depth >= place.depth)) return;
    part.depth = place.depth;

    const { path, depth } = part;
    const enter = (child: Json, at: Place) => {
      if (isNew || isJsonObject(child)) visit(child, at, [...trail, written]);
    };
    for (const [under, value] of Object.entries(written)) {
      for (const [steps, child] of childrenAt(under, value)) {
        enter(child, { path: [...path, under, ...steps], under, depth: depth + (MEMBERS.has(under) ? 1 : 0) });
      }
    }
    const { $ref } = written;
    if ($ref === undefined) return;
    const found = attempt(() => resolveReference($ref, root, [...path, '$ref']));
    if (isNew) errors.push(...found.errors);
    if (found.value) enter(found.value.target, { path: [...rootPath, ...found.value.path], under: '$ref', depth });
  }

  visit(root, { path: rootPath, under: '', depth: 0 }, []);
  return { parts, errors };
}

function childrenAt(keyword: string, value: Json): [Path, Json][] {
  if (Array.isArray(value) && (SCHEMA_LIST.has(keyword) || keyword === 'items')) {
    return value.map((child, index) => [[index], child]);
  }
  if (isJsonObject(value) && SCHEMA_MAP.has(keyword))
    return Object.entries(value).map(([name, child]) => [[name], child]);
  const isFlag = typeof value === 'boolean' && keyword !== 'items';
  return ONE_SCHEMA.has(keyword) && !isFlag ? [[[], value]] : [];
}
