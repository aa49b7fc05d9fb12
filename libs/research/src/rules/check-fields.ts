import { decided, quoted, type Finding } from './finding.js';
import { isFiller } from './grammar.js';
import { fieldsFor, labelDistance, polarityOf } from './labels.js';
import type { WordsTest } from './requirement.js';
import { stanceAt } from './stance.js';
import type { FieldLine } from './statements.js';
import { hitsOf, occurs, type Hit, type Term } from './terms.js';
import { isBroadNoun } from './vocabulary.js';
import { formOf, isJoined, type Word } from './tokens.js';

/** The terms, found together in one item of a field's value. */
interface Mention {
  field: FieldLine;
  hit: Hit;
  item: Word[];
}

const isClassifying = formOf('type kind category class industry sector genre tags');
/** A label this far from the condition's word still names the right field: "Land boundaries > border countries". */
const RELATED = 3;
const ONE_MORE_WORD = 1.5;
const SHORT_ITEM = 4;
const SHORT_VALUE = 40;

export function checkFields(test: WordsTest, fields: FieldLine[]): Finding | undefined {
  const list = listFor(test, fields);
  // A record's own list outranks a remark elsewhere in it, unless the remark is in the condition's very words.
  const stated =
    checkLabelled(test, fields) ??
    checkValues(test, list ? fields.filter((field) => opensItem(field, test.terms)) : fields);
  if (stated || !list) return stated;
  const missing = test.terms.filter((term) => !occurs(term, list.path.flat()));
  return { ...decided(false, list, `does not have ${quoted(missing)}`), loose: true };
}

function opensItem({ words }: FieldLine, [first]: Term[]): boolean {
  return (
    first !== undefined && hitsOf(first, words).some(({ from }) => words[from]?.clause === 0 && !isJoined(words[from]))
  );
}

/** Looks for a field whose label and value hold the terms between them: "Exports: gold" for "export gold". */
function checkLabelled({ terms }: WordsTest, fields: FieldLine[]): Finding | undefined {
  const mentions = fields.flatMap((field) => {
    const named = terms.filter((term) => occurs(term, field.path.flat()));
    const rest = terms.filter((term) => !named.includes(term));
    const distance = labelDistance(field, named);
    if (distance > RELATED) return [];
    // Under "Languages > note", a name late in a remark is not one of the languages.
    const isOwnLabel = named.some((term) => occurs(term, field.path.at(-1) ?? []));
    return mentionsIn(field, rest)
      .filter((mention) => isOwnLabel || leadOf(mention).length < SHORT_ITEM)
      .map((mention) => ({ ...mention, distance }));
  });
  mentions.sort((a, b) => a.distance - b.distance);
  const listed = judged(mentions, terms);
  if (listed?.verdict === 'met') return listed;

  // Two terms pin a label down well enough to allow a third word: "Crude oil - exports" for "export oil".
  const [field] = terms.length > 1 ? fieldsFor(fields, terms, ONE_MORE_WORD) : fieldsFor(fields, terms);
  if (!field || polarityOf(field.text) === 'blank') return listed;
  return decided(polarityOf(field.text) === 'yes', field, 'answers this directly');
}

/** Looks for the terms as a phrase in a field of any label, where they must stand out to count. */
function checkValues(test: WordsTest, fields: FieldLine[]): Finding | undefined {
  const mentions = fields
    .flatMap((field) => mentionsIn(field, test.terms))
    .filter((mention) => standsOut(mention, test));
  const classifies = ({ field }: Mention) => Number(field.path.at(-1)?.some(isClassifying));
  mentions.sort((a, b) => classifies(b) - classifies(a));
  const finding = judged(mentions, test.terms);
  return finding && { ...finding, loose: true };
}

/** The list that would hold the other terms if they were true of the subject. */
function listFor({ terms, identity }: WordsTest, fields: FieldLine[]): FieldLine | undefined {
  if (terms.length < 2 || identity) return undefined;
  const lists = fields.filter(({ text }) => !/^\W{0,2}\d/.test(text) && polarityOf(text) !== 'blank');
  return terms.flatMap((term) => (term.proper ? [] : fieldsFor(lists, [term])))[0];
}

function judged(mentions: Mention[], terms: Term[]): Finding | undefined {
  for (const stance of ['asserted', 'denied']) {
    const mention = mentions.find(({ field, hit }) => stanceAt(field.words, hit, 'item') === stance);
    if (!mention) continue;
    const reason = `${stance === 'asserted' ? 'has' : 'denies'} ${quoted(terms)}`;
    return decided(stance === 'asserted', mention.field, reason, itemText(mention));
  }
  return undefined;
}

function itemText({ field: { text }, item }: Mention): string {
  const end = item.at(-1)?.end ?? 0;
  const whole = text.slice(item[0]?.start, end) + (/^[%.)]*/.exec(text.slice(end))?.[0] ?? '');
  return whole.lastIndexOf('(') > whole.lastIndexOf(')') ? `${whole})` : whole;
}

/** The words of the item that come before the mention. */
function leadOf({ field, hit, item }: Mention): Word[] {
  return item.filter((word) => word.start < (field.words[hit.from]?.start ?? 0) && !/^\d/.test(word.text));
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

function standsOut(mention: Mention, { terms, identity }: WordsTest): boolean {
  const { field, hit, item } = mention;
  const [first, next] = [field.words[hit.from], field.words[hit.to + 1]];
  if (field.path.at(-1)?.some(isClassifying)) return true;
  // A capital that the condition lacks makes the word part of a name, as in "Gold Coast".
  const isWholeItem = item.length === hit.to - hit.from + 1;
  if (first?.capital && !isWholeItem && terms.every((term) => !term.proper)) return false;

  const lead = leadOf(mention);
  if (!identity) {
    const prominent = lead.length < SHORT_ITEM && (terms.length > 1 || field.words.length <= SHORT_VALUE);
    return prominent || (terms.length > 1 && isOnTopic(field, terms));
  }
  // What the subject is comes early in a field, and is not a mere modifier as in "island ferries".
  const modifies = isJoined(next) && !isFiller(next) && !isBroadNoun(next);
  const early = first?.clause === 0 && first.item <= 1 && lead.length < SHORT_ITEM;
  return early && !modifies && !lead.some((word) => isFiller(word) && !/^(?:an?|of)$/.test(word.plain));
}

/** The label is akin to a term without sharing its stem, as "volcanism" is to "volcano". */
function isOnTopic({ path }: FieldLine, terms: Term[]): boolean {
  const root = (text: string) => text.toLowerCase().slice(0, 6);
  return terms.some(({ text }) => path.at(-1)?.some(({ plain }) => root(plain) === root(text)));
}
