import { decided, quoted, type Finding } from './finding.js';
import { isConjunction, isFiller, isPreposition } from './grammar.js';
import { fieldsFor, labelDistance, polarityOf } from './labels.js';
import type { Test } from './requirement.js';
import { stanceAt } from './stance.js';
import type { FieldLine } from './statements.js';
import { hitsOf, occurs, type Hit, type Term } from './terms.js';
import { formOf, isJoined, textOf, type Word } from './words.js';

type WordsTest = Extract<Test, { kind: 'words' }>;

/** The terms, found together in one item of a field's value. */
interface Mention {
  field: FieldLine;
  hit: Hit;
  item: Word[];
}

const isClassifying = formOf('type kind category class status industry sector genre tags');
/** A label this far from the condition's word still names the right field: "Land boundaries > border countries". */
const RELATED = 3;
const SHORT_ITEM = 4;
const SHORT_VALUE = 40;

/** Looks for a field whose label and value hold the terms between them: "Exports: gold" for "export gold". */
export function checkLabelled({ terms }: WordsTest, fields: FieldLine[]): Finding | undefined {
  const mentions = fields.flatMap((field) => {
    const named = terms.filter((term) => occurs(term, field.path.flat()));
    const rest = terms.filter((term) => !named.includes(term));
    const distance = labelDistance(field, named);
    return distance <= RELATED ? mentionsIn(field, rest).map((mention) => ({ ...mention, distance })) : [];
  });
  mentions.sort((a, b) => a.distance - b.distance);
  const listed = judged(mentions, terms);
  if (listed?.verdict === 'met') return listed;

  const [field] = fieldsFor(fields, terms);
  if (!field || polarityOf(field.text) === 'blank') return listed;
  return decided(polarityOf(field.text) === 'yes', field, 'answers this directly');
}

/** Looks for the terms as a phrase in a field of any label, where they must stand out to count. */
export function checkValues(test: WordsTest, fields: FieldLine[]): Finding | undefined {
  const mentions = fields
    .flatMap((field) => mentionsIn(field, test.terms))
    .filter((mention) => standsOut(mention, test));
  const classifies = ({ field }: Mention) => Number(field.path.at(-1)?.some(isClassifying));
  mentions.sort((a, b) => classifies(b) - classifies(a));
  const finding = judged(mentions, test.terms);
  return finding && { ...finding, loose: true };
}

/** The list that would hold the other terms if they were true of the subject. */
export function listFor({ terms, identity }: WordsTest, fields: FieldLine[]): FieldLine | undefined {
  if (terms.length < 2 || identity) return undefined;
  const lists = fields.filter(({ text }) => !/^\W{0,2}\d/.test(text) && polarityOf(text) !== 'blank');
  return terms.flatMap((term) => (term.proper ? [] : fieldsFor(lists, [term])))[0];
}

function judged(mentions: Mention[], terms: Term[]): Finding | undefined {
  for (const stance of ['asserted', 'denied']) {
    const mention = mentions.find(({ field, hit }) => stanceAt(field.words, hit, 'item') === stance);
    if (!mention) continue;
    const reason = `${stance === 'asserted' ? 'has' : 'denies'} ${quoted(terms)}`;
    return decided(stance === 'asserted', mention.field, reason, balanced(textOf(mention.field.text, mention.item)));
  }
  return undefined;
}

function balanced(text: string): string {
  return text.lastIndexOf('(') > text.lastIndexOf(')') ? `${text})` : text;
}

function mentionsIn(field: FieldLine, terms: Term[]): Mention[] {
  const { words } = field;
  const [first = [], ...others] = terms.map((term) =>
    hitsOf(term, words).filter((hit) => !isPartOfName(words, hit, term)),
  );
  return first.flatMap((hit) => {
    const item = words[hit.from]?.item;
    const nearest = others.map((hits) => hits.find(({ from }) => words[from]?.item === item));
    if (!nearest.every((other) => other !== undefined)) return [];
    const all = [hit, ...nearest];
    const span = { from: Math.min(...all.map(({ from }) => from)), to: Math.max(...all.map(({ to }) => to)) };
    const between = words.slice(span.from, span.to + 1).filter((word) => !isFiller(word)).length;
    const matched = all.reduce((sum, { from, to }) => sum + to - from + 1, 0);
    return between - matched > 1 ? [] : [{ field, hit: span, item: words.filter((word) => word.item === item) }];
  });
}

/** "Sudan" in "South Sudan" and "Guinea" in "Guinea-Bissau" are other names; "Catholic" in "Roman Catholic" is not. */
function isPartOfName(words: Word[], { from, to }: Hit, term: Term): boolean {
  const [previous, first, next] = [words[from - 1], words[from], words[to + 1]];
  if (!first?.capital || !term.proper || /(?:ic|ish|ese|ist|im)$/.test(first.plain)) return false;
  return (isJoined(first) && previous?.capital === true && !isFiller(previous)) || (next?.gap === '-' && next.capital);
}

function standsOut({ field, hit, item }: Mention, { terms, identity }: WordsTest): boolean {
  const { words, path } = field;
  const [first, next] = [words[hit.from], words[hit.to + 1]];
  const classifying = path.at(-1)?.some(isClassifying) ?? false;
  const isWholeItem = item.length === hit.to - hit.from + 1;
  // A capital that the condition lacks makes the word part of a name, as in "Gold Coast".
  if (
    !classifying &&
    !isWholeItem &&
    terms.some((term) => !term.proper) &&
    terms.every((term) => !term.proper) &&
    first?.capital
  )
    return false;
  if (classifying) return true;
  const lead = item.filter((word) => word.start < (first?.start ?? 0) && !/^\d/.test(word.text));
  if (!identity)
    return terms.length > 1
      ? hit.to - hit.from < terms.length + 2
      : lead.length < SHORT_ITEM && words.length <= SHORT_VALUE;

  // What the subject is comes early in a field, and is not a mere modifier as in "island ferries".
  const modifies =
    isJoined(next) &&
    !isPreposition(next) &&
    !isConjunction(next) &&
    !/^(?:group|chain|state|nation|country)/.test(next.plain);
  const early = first?.clause === 0 && first.item <= 1 && lead.length < SHORT_ITEM;
  return early && !modifies && !lead.some((word) => isFiller(word) && !/^(?:an?|of)$/.test(word.plain));
}
