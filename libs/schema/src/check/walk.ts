import { type Json, type JsonObject, LIMITS } from '#contract';
import { isJsonObject, MEMBERS, ONE_SCHEMA, SCHEMA_LIST, SCHEMA_MAP } from '../keywords.js';
import { resolveReference } from '../reference.js';
import { readNode } from '../well-formed.js';
import { attempt, type Finding, type Path } from './finding.js';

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

/** Each schema that the root uses, once, where it is written. A malformed one is an error, and is not entered. */
export function walk(root: JsonObject, rootPath: Path): { parts: Part[]; errors: Finding[] } {
  const parts = new Map<string, Part>();
  const errors = new Map<string, Finding>();
  const keep = <Value>(read: () => Value) => {
    const result = attempt(read);
    for (const error of result.errors) errors.set(error.pointer, error);
    return result.value;
  };

  function visit(written: Json, place: Omit<Part, 'written' | 'node'>, trail: Json[]): void {
    const { path, depth } = place;
    const key = JSON.stringify(path.map(String));
    const known = parts.get(key);
    if (trail.includes(written) || trail.length > LIMITS.jsonDepth || (known && known.depth >= depth)) return;
    const node = known?.node ?? keep(() => readNode(written, path));
    if (!node) return;
    parts.set(key, { written, node, ...place });
    if (!isJsonObject(written)) return;

    const within = [...trail, written];
    for (const [under, value] of Object.entries(written)) {
      for (const [steps, child] of childrenAt(under, value)) {
        visit(child, { path: [...path, under, ...steps], under, depth: depth + (MEMBERS.has(under) ? 1 : 0) }, within);
      }
    }
    const { $ref } = written;
    const found = $ref === undefined ? undefined : keep(() => resolveReference($ref, root, [...path, '$ref']));
    if (found) visit(found.target, { path: [...rootPath, ...found.path], under: '$ref', depth }, within);
  }

  visit(root, { path: rootPath, under: '', depth: 0 }, []);
  return { parts: [...parts.values()], errors: [...errors.values()] };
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
