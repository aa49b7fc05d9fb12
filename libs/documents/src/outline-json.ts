import { clip, type Json } from '#contract';
import { isRecord, RecordFields } from './record-fields.js';
import { fieldLines, keyAsWords } from './record-text.js';

const NAME_CHARS = 200;

/**
 * Any JSON as lines that can be quoted, up to `maxChars`. Each named record in a list gets a heading, so that a line
 * picked from a list of search results still says whose it is.
 */
export function outlineJson(value: Json, maxChars: number): string {
  let text = '';
  for (const line of linesOf(value)) {
    if (text.length + line.length > maxChars) break;
    text += `${line}\n`;
  }
  return text.trim();
}

function* linesOf(value: Json): Generator<string> {
  const sections: Section[] = [];
  yield* looseLines(value, '', sections);
  for (const { name, record, label } of sections) {
    yield `\n## ${clip(name, NAME_CHARS)}\n`;
    yield* fieldLines(record, label);
  }
}

interface Section {
  name: string;
  record: Json;
  label: string;
}

/** The lines that belong under no heading. The rest is added to `sections`. */
function* looseLines(value: Json, label: string, sections: Section[]): Generator<string> {
  if (isRecord(value)) {
    for (const [key, inner] of Object.entries(value))
      yield* looseLines(inner, label ? `${label} > ${keyAsWords(key)}` : keyAsWords(key), sections);
    return;
  }
  const unnamed: Json[] = [];
  for (const item of Array.isArray(value) ? value : [value]) {
    const name = isRecord(item) && new RecordFields(item).name()?.value;
    if (name) sections.push({ name, record: item, label });
    else unnamed.push(item);
  }
  yield* fieldLines(unnamed, label);
}
