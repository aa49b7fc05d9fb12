import { listAt, objectAt, optionalNames } from '../keywords.js';
import { isUnion, typesOf } from '../shape.js';
import { flaw, type Flaw, quoted, type Severity } from './flaw.js';
import type { Part } from './walk.js';

/** Schemas under these keywords may only narrow an object whose properties are given elsewhere. */
const NARROWING = ['anyOf', 'oneOf', 'allOf', 'not', 'if', 'then', 'else', 'dependentSchemas'];

/** How an object falls short of requiring all its properties and forbidding others. */
export function unclosed({ node, path }: Part, severity: Severity): Flaw[] {
  if (!typesOf(node).includes('object') || isUnion(node)) return [];
  const flaws = [];
  const optional = optionalNames(node);
  if (optional.length > 0) {
    const message = `leaves out ${quoted(optional)}; list every property, and allow null in those that may be missing`;
    flaws.push(flaw(severity, [...path, 'required'], message));
  }
  if (node.additionalProperties !== false) {
    const fix =
      'properties' in node ? 'set it to false' : 'name the properties, or use a list of {"key", "value"} objects';
    flaws.push(flaw(severity, [...path, 'additionalProperties'], `is not false; ${fix}`));
  }
  return flaws;
}

export function unknownNames({ node, path, under }: Part, severity: Severity): Flaw[] {
  const properties = objectAt(node, 'properties');
  const isNarrowing = NARROWING.includes(under) && node.additionalProperties !== false;
  const keywords =
    isNarrowing || '$ref' in node || 'allOf' in node ? ['propertyOrdering'] : ['required', 'propertyOrdering'];
  return keywords.flatMap((keyword) => {
    const names = listAt(node, keyword);
    const unknown = names.filter((name) => typeof name !== 'string' || !Object.hasOwn(properties, name));
    const at = [...path, keyword];
    if (unknown.length > 0)
      return [flaw(severity, at, `names ${quoted(unknown)}, not in "properties"; add or remove it`)];
    return new Set(names).size < names.length ? [flaw(severity, at, 'repeats a name; list each once')] : [];
  });
}
