import { listAt, objectAt, optionalNames } from '../keywords.js';
import { isUnion, typesOf } from '../shape.js';
import { finding, type Finding, quoted, type Severity } from './finding.js';
import type { Part } from './walk.js';

/** Schemas under these keywords may only narrow an object whose properties are given elsewhere. */
const NARROWING = ['anyOf', 'oneOf', 'allOf', 'not', 'if', 'then', 'else', 'dependentSchemas'];

/** How an object falls short of requiring all its properties and forbidding others. */
export function unclosed({ node, path }: Part, severity: Severity): Finding[] {
  if (!typesOf(node).includes('object') || isUnion(node)) return [];
  const findings = [];
  const optional = optionalNames(node);
  if (optional.length > 0) {
    const message = `leaves out ${quoted(optional)}; list every property, and allow null in those that may be missing`;
    findings.push(finding(severity, [...path, 'required'], message));
  }
  if (node.additionalProperties !== false) {
    const fix =
      'properties' in node ? 'set it to false' : 'name the properties, or use a list of {"key", "value"} objects';
    findings.push(finding(severity, [...path, 'additionalProperties'], `is not false; ${fix}`));
  }
  return findings;
}

export function unknownNames({ node, path, under }: Part, severity: Severity): Finding[] {
  const properties = objectAt(node, 'properties');
  const isNarrowing = NARROWING.includes(under) && node.additionalProperties !== false;
  const keywords =
    isNarrowing || '$ref' in node || 'allOf' in node ? ['propertyOrdering'] : ['required', 'propertyOrdering'];
  return keywords.flatMap((keyword) => {
    const names = listAt(node, keyword);
    const unknown = names.filter((name) => typeof name !== 'string' || !Object.hasOwn(properties, name));
    const at = [...path, keyword];
    if (unknown.length > 0)
      return [finding(severity, at, `names ${quoted(unknown)}, not in "properties"; add or remove it`)];
    return new Set(names).size < names.length ? [finding(severity, at, 'repeats a name; list each once')] : [];
  });
}
