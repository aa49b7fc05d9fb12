import { unescape } from 'node:querystring';
import { InvalidInputError, type Json, type JsonObject, type Problem } from '#contract';
import { isJsonObject, schemasAt } from './keywords.js';

const labels = new WeakMap<JsonObject, Map<string, string[]>>();

/** Follows a `$ref` within its own document. Nothing is ever fetched. */
export function resolveReference(ref: Json, root: JsonObject, loc: Problem['loc']): { target: Json; path: string[] } {
  const path = typeof ref === 'string' && pathOf(ref, root);
  if (!path) {
    throw InvalidInputError.at(loc, 'must point into this schema; put the definition in $defs and use "#/$defs/Name"');
  }
  const target = path.reduce<Json | undefined>(childOf, root);
  if (target === undefined)
    throw InvalidInputError.at(loc, `points to #/${path.join('/')}, which does not exist; define it`);
  return { target, path };
}

function pathOf(ref: string, root: JsonObject): string[] | undefined {
  if (ref === '#' || ref.startsWith('#/')) return ref.split('/').slice(1).map(decodeStep);
  return labelsOf(root).get(ref);
}

/** The definitions that have an `$id` or an `$anchor`, by the reference that names them. */
function labelsOf(root: JsonObject): Map<string, string[]> {
  let paths = labels.get(root);
  if (paths) return paths;
  labels.set(root, (paths = new Map<string, string[]>()));
  for (const keyword of ['$defs', 'definitions']) {
    for (const [name, { $id, $anchor }] of schemasAt(root, keyword)) {
      if (typeof $id === 'string') paths.set($id, [keyword, name]);
      if (typeof $anchor === 'string') paths.set(`#${$anchor}`, [keyword, name]);
    }
  }
  return paths;
}

function childOf(parent: Json | undefined, step: string): Json | undefined {
  if (Array.isArray(parent)) return parent[Number(step)];
  return isJsonObject(parent) && Object.hasOwn(parent, step) ? parent[step] : undefined;
}

function decodeStep(step: string): string {
  return unescape(step).replaceAll('~1', '/').replaceAll('~0', '~');
}
