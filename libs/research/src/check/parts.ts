import { type Citation, isObject, type Json, type PartBasis } from '#contract';
import { findQuote, sentencesOf, type SourcePassage, termsOf, wordsOf } from '#evidence';
import { type CheckedQuote, type Excerpt, excerptOf, type QuoteChecker } from './check-quotes.js';
import { cite, joinCitations } from './finding.js';

/** An item of a list, or a sentence of a text. */
interface Part {
  field: string;
  value: Json;
  isSentence: boolean;
}

/** With no word from the judge, a quote bears out a sentence that takes this share of its words from it. */
const SHARED_TERMS = 0.6;
/** Only the judge can tell whether such a sentence is for an item or against it. */
const DENIAL = /\b(?:not|never|no longer|except|neither|nicht|kein\w*|pas|jamais|nunca)\b|n['’]t\b/i;

/** The items of a value's outermost lists, and the sentences of its texts that have several. */
function partsOf(value: Json, path: string): Part[] {
  if (Array.isArray(value)) return value.map((item, n) => ({ field: `${path}.${n}`, value: item, isSentence: false }));
  if (isObject(value)) return Object.entries(value).flatMap(([key, member]) => partsOf(member, `${path}.${key}`));
  if (typeof value !== 'string') return [];
  const sentences = value
    .split('\n')
    .flatMap((line) =>
      /^#+ /.test(line) ? [] : sentencesOf(line).map(({ start, end }) => line.slice(start, end).trim()),
    )
    .filter((sentence) => /\p{L}/u.test(sentence));
  // A name or an address may have a stop or a line break in it, and is no text.
  const isText = sentences.some((sentence) => wordsOf(sentence).length >= 3 && /[.!?。]\W?$/.test(sentence));
  if (sentences.length < 2 || !isText) return [];
  return sentences.map((sentence, n) => ({ field: `${path}.${n}`, value: sentence, isSentence: true }));
}

/** An object goes by its first text, which is usually its name. */
export function labelOf(item: Json): string {
  if (item === null || typeof item !== 'object') return String(item ?? '');
  const members: Json[] = Object.values(item);
  return labelOf(members.find((member) => typeof member === 'string') ?? members[0] ?? null);
}

/** Gives each part the accepted quotes that bear it out. An item that has none is looked for in the passages. */
export function citeParts(
  field: string,
  value: Json,
  quotes: CheckedQuote[],
  passages: SourcePassage[],
  checker: QuoteChecker,
): { parts: PartBasis[]; found: Excerpt[] } {
  const accepted = quotes.flatMap((one) =>
    'excerpts' in one
      ? {
          excerpts: one.excerpts,
          supports: phrase(one.quote.supports ?? ''),
          text: phrase(one.excerpts[0]?.text ?? ''),
        }
      : [],
  );
  const parts = partsOf(value, field).map((part) => ({ ...part, text: phrase(textOf(part.value)) }));
  // Words that several parts have, such as the entity's name, point at none of them.
  const isPlaced = ({ supports }: { supports: string }) =>
    supports !== '' && parts.filter(({ text }) => text.includes(supports)).length === 1;
  const unplaced = new Set(accepted.filter((quote) => !isPlaced(quote)));
  let phrases: string[] | undefined;
  const lookUp = (label: string): Excerpt[] => {
    phrases ??= passages.map(({ text }) => phrase(text));
    const wanted = phrase(label);
    for (const passage of passages.filter((_, place) => wanted && phrases?.[place]?.includes(wanted)).slice(0, 5)) {
      const span = findQuote(passage.text, label);
      const isDenied =
        span && passage.kind !== 'row' && DENIAL.test(passage.text.slice(span.start, span.end).replace(label, ''));
      if (span && !isDenied && checker.about(passage, span, label) === 'entity') return [excerptOf(passage, span)];
    }
    return [];
  };

  const found: Excerpt[] = [];
  const cited = parts.map(({ field, value, isSentence, text }) => {
    const label = labelOf(value);
    const isBorneOutBy = (quote: (typeof accepted)[number]) => {
      if (!unplaced.has(quote) && text.includes(quote.supports)) return true;
      if (isSentence) return unplaced.has(quote) && shareIn(label, quote.text) >= SHARED_TERMS;
      return phrase(label) !== '' && quote.text.includes(phrase(label));
    };
    const quoted = accepted.filter(isBorneOutBy).flatMap(({ excerpts }) => excerpts);
    const excerpts = quoted.length > 0 || isSentence ? quoted : lookUp(label);
    if (quoted.length === 0) found.push(...excerpts);
    return { field, value, citations: cite(excerpts) };
  });
  return { parts: cited, found };
}

/** The parts of a value that was put together from others, each with the citations that it had there. */
export function regroupParts(field: string, value: Json, earlier: PartBasis[]): PartBasis[] {
  const citations = new Map<string, Citation[]>();
  const keysOf = (part: Json) => [JSON.stringify(part), `label ${phrase(labelOf(part))}`];
  for (const part of earlier) {
    for (const key of keysOf(part.value))
      if (!citations.get(key)?.push(...part.citations)) citations.set(key, [...part.citations]);
  }
  return partsOf(value, field).map((part) => {
    const [same = [], alike = []] = keysOf(part.value).map((key) => citations.get(key));
    return {
      field: part.field,
      value: part.value,
      citations: joinCitations(same.length > 0 ? same : alike.slice(0, 5)),
    };
  });
}

function textOf(value: Json): string {
  return value !== null && typeof value === 'object' ? Object.values(value).map(textOf).join(' ') : String(value ?? '');
}

/** Words between spaces, so that one phrase is found in another only as whole words. */
function phrase(text: string): string {
  const words = wordsOf(text);
  return words.length > 0 ? ` ${words.join(' ')} ` : '';
}

function shareIn(sentence: string, excerpt: string): number {
  const [terms, known] = [termsOf(sentence), new Set(termsOf(excerpt))];
  const hasItsFigures = terms.every((term) => !/\d/.test(term) || known.has(term));
  return hasItsFigures ? terms.filter((term) => known.has(term)).length / terms.length : 0;
}
