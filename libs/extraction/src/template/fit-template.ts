import { Needle } from './needle.js';
import type { Template } from './template.js';

export interface Fit {
  /** Each variable's text, and the same with the template's wording on either side. Both are slices of the content. */
  values: Map<string, { value: string; excerpt: string }>;
  /** The template fits again further on. */
  repeats: boolean;
}

interface Span {
  start: number;
  end: number;
}

/** Where each literal stands, or where to try again. */
type Attempt = Span[] | { resume: number };

/** Scripts that are written without spaces have no cased letters, and no word boundaries to respect. */
const IN_WORD = /[\p{Lu}\p{Ll}\p{N}]/u;
/** Each failed attempt may read a line again, so their number must not grow with the content. */
const MOST_ATTEMPTS = 20;

/**
 * The first place where the template's wording stands in the content, whatever the amount of white space and the style
 * of quotation marks. A variable takes the least it can, within one line unless it has a line to itself.
 */
export function fitTemplate({ slots, literals }: Template, content: string): Fit | null {
  const needles = literals.map((literal) => new Needle(flatten(literal).text));
  // With no wording between two variables, or none at all, nothing says where a value ends.
  if (needles.slice(1, -1).some(({ text }) => !text) || needles.every(({ text }) => !text)) return null;

  const { text, offsets } = flatten(content);
  const spans = firstFit(needles, text, 0);
  if (!spans) return null;

  const slice = (start = 0, end = 0) => content.slice(offsets[start], offsets[end]).trim();
  const values: Fit['values'] = new Map();
  for (const [index, name] of slots.entries()) {
    const [before, after] = [spans[index], spans[index + 1]];
    const value = slice(before?.end, after?.start);
    const earlier = values.get(name);
    if (!value || (earlier && earlier.value !== value)) return null;
    values.set(name, earlier ?? { value, excerpt: slice(before?.start, after?.end) });
  }
  return { values, repeats: firstFit(needles, text, spans.at(-1)?.end ?? text.length) !== null };
}

function firstFit(needles: Needle[], text: string, start: number): Span[] | null {
  for (let from = start, attempts = 0; from < text.length && attempts < MOST_ATTEMPTS; attempts++) {
    const attempt = fitFrom(needles, text, from);
    if (Array.isArray(attempt)) return attempt;
    from = attempt.resume;
  }
  return null;
}

function fitFrom(needles: Needle[], text: string, from: number): Attempt {
  const spans: Span[] = [];
  for (const [index, needle] of needles.entries()) {
    const previous = needles[index - 1];
    const taken = spans.at(-1)?.end ?? from;
    if (!needle.text) {
      // A variable that ends the template runs to the end of its line, or of the content if it is a line by itself.
      const end = !previous ? from : previous.text.endsWith('\n') ? text.length : lineEnd(text, taken);
      spans.push({ start: end, end });
      continue;
    }
    const isLast = index === needles.length - 1;
    const start = needle.findIn(text, previous ? taken + 1 : from, (at) => {
      const opensInWord = !previous && IN_WORD.test(needle.text.charAt(0)) && IN_WORD.test(text.charAt(at - 1));
      // "{{price}}." must not stop inside 5.99.
      return !opensInWord && !(isLast && IN_WORD.test(text.charAt(at + needle.text.length)));
    });
    if (start < 0) return { resume: text.length };

    const hasOwnLine = needle.text.startsWith('\n') && (!previous?.text || previous.text.endsWith('\n'));
    if (previous && !hasOwnLine && lineEnd(text, taken) < start) {
      if (previous.text) return { resume: lineEnd(text, taken) };
      const lineStart = text.lastIndexOf('\n', start - 1) + 1;
      spans[0] = { start: lineStart, end: lineStart };
    }
    spans.push({ start, end: start + needle.text.length });
  }
  return spans;
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** The text in the form that is compared, and where each of its units, and its end, came from. */
function flatten(original: string): { text: string; offsets: number[] } {
  const units: string[] = [];
  const offsets: number[] = [];
  for (let at = 0; at < original.length; at++) {
    const unit = plain(original.charAt(at));
    const last = units.at(-1);
    if ((unit === ' ' || unit === '\n') && (last === ' ' || last === '\n')) {
      if (unit === '\n') units[units.length - 1] = unit;
    } else {
      units.push(unit);
      offsets.push(at);
    }
  }
  offsets.push(original.length);
  return { text: units.join(''), offsets };
}

function plain(unit: string): string {
  if (unit === '\n' || unit === '\r') return '\n';
  if (unit === '‘' || unit === '’') return "'";
  if (unit === '“' || unit === '”') return '"';
  return unit.trim() || ' ';
}
