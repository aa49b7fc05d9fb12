import type { Json, JsonObject } from '#contract';
import { withoutMarkup } from './record-markup.js';

/** One line a field, `Outer > Inner: value`, so that any line can be quoted alone and still say what it is about. */
export function recordText(record: JsonObject): string {
  return [...fieldLines(record, '')].join('\n');
}

/** The lines of `recordText` one by one, for a caller that may stop before they fill the memory. */
export function* fieldLines(value: Json, label: string): Generator<string> {
  if (Array.isArray(value)) {
    yield* listLines(value, label);
  } else if (isNested(value)) {
    for (const [key, inner] of Object.entries(value)) {
      yield* fieldLines(inner, joined(label, ' > ', keyAsWords(key)));
    }
  } else {
    yield* labelled(scalarText(value), label);
  }
}

function labelled(text: string, label: string): string[] {
  return text ? [joined(label, ': ', text)] : [];
}

function* listLines(items: Json[], label: string): Generator<string> {
  const scalars = items.filter((item) => !isNested(item)).map(scalarText);
  yield* labelled(scalars.filter(Boolean).join(', '), label);

  // The number keeps one founder's name with that founder's role.
  const nested = items.filter(isNested);
  for (const [index, item] of nested.entries()) {
    yield* fieldLines(item, nested.length > 1 ? joined(label, ' ', String(index + 1)) : label);
  }
}

function joined(left: string, separator: string, right: string): string {
  return left && right ? left + separator + right : left || right;
}

function isNested(value: Json): value is JsonObject | Json[] {
  return typeof value === 'object' && value !== null;
}

function scalarText(value: Json): string {
  return value === null || isNested(value) ? '' : oneLine(withoutMarkup(String(value)));
}

export function oneLine(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** `founded_year`, `foundedYear` and `founded-year` all give `Founded year`. */
export function keyAsWords(key: string): string {
  const words = oneLine((/\s/.test(key.trim()) ? key : splitIdentifier(key)).replaceAll('_', ' '))
    // A colon would end the label early, and a hash would turn the line into a Markdown heading.
    .replace(/:(?= |$)/g, '')
    .replace(/^#+(?= |$)/, 'Number');
  return words.replace(/^\p{Ll}/u, (first) => first.toUpperCase());
}

function splitIdentifier(key: string): string {
  return key
    .replace(/(?<=\p{Ll})-(?=\p{Ll})/gu, ' ')
    .replace(
      /(?<=\p{Ll}{2}|\p{Lu}{2}|\d)\p{Lu}(?=\p{Ll}{2})|(?<=\p{Ll}{2})\p{Lu}(?=\p{Ll})/gu,
      (capital) => ` ${capital.toLowerCase()}`,
    )
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ');
}
