import { clip, isObject, type Json, type JsonObject } from '#contract';
import type { Claim, Field } from '../judge.js';
import { figureOf } from './check-number.js';
import { isFiller } from './grammar.js';
import { fieldsFor, polarityOf } from './labels.js';
import { quantitiesOf, type Quantity } from './quantities.js';
import type { FieldLine, Reading } from './statements.js';
import { occurs, termsOf, type Term } from './terms.js';
import { isBroadNoun } from './vocabulary.js';
import { sentencesIn, formOf, tokenize } from './tokens.js';

type ValueField = Extract<Field, { kind: 'value' }>;

const isPadding = formOf('name number count total main major list year date value amount current');

/** The labelled field that a name or description asks for, as the type its schema asks for. */
export function valueFor({ name, description, schema }: ValueField, reading: Reading): Claim {
  const [spelled = '', asked = ''] = [
    name.replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, ' '),
    sentencesIn(description)[0] ?? '',
  ].map((text) => text.toLowerCase());
  const measure = measureIn(asked) ?? measureIn(spelled);
  const hints = termsOf(tokenize(asked));
  const wantsYear = /\byear\b/.test(`${spelled} ${asked}`);
  let reasoning = `No field is labelled like "${spelled}", and without a model only labelled fields are read.`;

  for (const terms of [spelled, asked].flatMap(readingsOf)) {
    const fields = fieldsFor(reading.about(terms).fields, terms);
    const hinted = ({ path }: FieldLine) =>
      hints.filter((hint) => occurs(hint, path.slice(-1).flat()) && !terms.some(({ text }) => text === hint.text))
        .length;
    const lists = typeOf(schema) === 'array' ? fields.filter(({ text }) => !/^\W{0,2}\d/.test(text)) : [];
    const [field] = (lists.length > 0 ? lists : fields).sort((a, b) => hinted(b) - hinted(a));
    if (!field) continue;
    const value = polarityOf(field.text) === 'blank' ? null : valueAs(schema, field, wantsYear, measure);
    if (value !== null) {
      const quotes = [{ passage: field.passage, text: field.quote }];
      return { field: name, value, reasoning: `Read from the field "${field.label}".`, confidence: 'medium', quotes };
    }
    reasoning = `The field "${field.label}" says "${clip(field.text, 80)}", which gives no ${typeOf(schema)} that fits.`;
    break;
  }
  return { field: name, value: null, reasoning, confidence: 'low', quotes: [] };
}

/** The request as written, then without words such as "name of the" and "city" that labels tend to leave out. */
function readingsOf(request: string): Term[][] {
  const words = tokenize(request).filter(({ bracketed }) => !bracketed);
  const end = measureIn(request)?.start ?? Infinity;
  const unpadded = words.filter((word) => word.start < end && !isPadding(word));
  const narrow = unpadded.filter((word) => !isBroadNoun(word));
  // In "the number of employees", the broad noun is all there is.
  return [words, narrow.every(isFiller) ? unpadded : narrow].map(termsOf);
}

/** The unit that a request ends with, as one of it: "area in square miles", "revenue (millions)". */
function measureIn(request: string): Quantity | undefined {
  for (const { start } of tokenize(request).slice(1)) {
    const text = `1 ${request
      .slice(start)
      .replace(/(?<=illion|thousand)s(?: of)?/, '')
      .replace(/[.)]{1,2}$/, '')}`;
    const [one] = quantitiesOf(text);
    if (one?.end === text.length && one.unit?.dimension !== 'time') return { ...one, start };
  }
  return undefined;
}

function inMeasure({ value, unit }: Quantity, measure: Quantity | undefined): number | null {
  if (!measure) return value;
  if (unit && measure.unit && unit.dimension !== measure.unit.dimension) return null;
  const ratio = unit && measure.unit ? unit.size / measure.unit.size : 1;
  return Number(((value * ratio) / measure.value).toPrecision(15));
}

function typeOf(schema: JsonObject): string {
  const branches: unknown[] = [schema, schema.anyOf, schema.oneOf].flat();
  return (
    branches
      .filter(isObject)
      .flatMap(({ type }) => [type].flat())
      .find((type): type is string => typeof type === 'string' && type !== 'null') ?? 'string'
  );
}

function valueAs(schema: JsonObject, field: FieldLine, wantsYear: boolean, measure: Quantity | undefined): Json {
  const { text } = field;
  if (Array.isArray(schema.enum)) {
    return (
      schema.enum.find((option) => typeof option === 'string' && option.toLowerCase() === text.toLowerCase()) ?? null
    );
  }
  const type = typeOf(schema);
  if (type === 'number' || type === 'integer') {
    const isDate = /^\d\d? \p{Lu}\p{Ll}+ \d{4}|^\p{Lu}\p{Ll}+ \d\d?, \d{4}/u.test(text);
    const figure = figureOf(field, isDate || (wantsYear && /\d{4}/.test(text)));
    const value = figure ? inMeasure(figure, measure) : null;
    return type === 'integer' && !Number.isInteger(value) ? null : value;
  }
  if (type === 'boolean')
    return /^(?:yes|true)\b/i.test(text) ? true : /^(?:no|none|false)\b/i.test(text) ? false : null;
  if (type === 'array') return !isObject(schema.items) || typeOf(schema.items) === 'string' ? listOf(field) : null;
  return type === 'string' ? text : null;
}

/** Commas inside brackets and numbers part nothing, and a closing "(2014 est.)" dates the list rather than its last item. */
function listOf({ text, words }: FieldLine): string[] {
  if (/^none\b/i.test(text)) return [];
  const starts = words.flatMap(({ gap, bracketed, start }) =>
    /[,;]/.test(gap) && !bracketed ? [start - gap.length + gap.search(/[,;]/)] : [],
  );
  return [-1, ...starts]
    .map((start, index) =>
      text
        .slice(start + 1, starts[index])
        .trim()
        .replace(/^and | \(\d{4}[^()]*\)$/g, ''),
    )
    .filter(Boolean);
}
