import { unescape } from 'node:querystring';
import { InvalidInputError, type Json, type JsonObject, type Problem } from '#contract';
import { isJsonObject } from './keywords.js';

/** Follows a `$ref` within its own document. Nothing is ever fetched. */
export function resolveReference(ref: Json, root: JsonObject, loc: Problem['loc']): { target: Json; path: string[] } {
  if (typeof ref !== 'string' || !(ref === '#' || ref.startsWith('#/'))) {
    throw InvalidInputError.at(loc, 'must point into this schema; put the definition in $defs and use "#/$defs/Name"');
  }
  const path = ref.split('/').slice(1).map(decodeStep);
  const target = path.reduce<Json | undefined>(childOf, root);
  if (target === undefined) throw InvalidInputError.at(loc, `points to ${ref}, which does not exist; define it`);
  return { target, path };
}

function childOf(parent: Json | undefined, step: string): Json | undefined {
  if (Array.isArray(parent)) return parent[Number(step)];
  return isJsonObject(parent) && Object.hasOwn(parent, step) ? parent[step] : undefined;
}

function decodeStep(step: string): string {
  return unescape(step).replaceAll('~1', '/').replaceAll('~0', '~');
}
