import { type Json, LIMITS, toStorable } from '#contract';

/** `JSON.parse`, with every key and string fit to store. Undefined if the text is not JSON or is absurdly deep. */
export function parseStorable(text: string): Json | undefined {
  try {
    return clean(JSON.parse(text) as Json, 0);
  } catch {
    return undefined;
  }
}

function clean(value: Json, depth: number): Json {
  if (depth > LIMITS.jsonDepth) throw new RangeError('Nested too deeply');
  if (typeof value === 'string') return toStorable(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => clean(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [toStorable(key), clean(item, depth + 1)]));
}
