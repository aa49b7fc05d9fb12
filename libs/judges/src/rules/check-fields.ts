import { isFiller, isPlural, isPreposition, isVerb } from './grammar.js';
import { fieldsFor, labelDistance, polarityOf } from './labels.js';
import type { WordsTest } from './requirement.js';
import { decided, quoted, type Ruling, undecided } from './ruling.js';
import { stanceAt } from './stance.js';
import type { FieldLine } from './statements.js';
import { type Hit, hitsOf, occurs, type Term } from './terms.js';
import { formOf, isJoined, tokenize, type Word } from './tokens.js';
import { isBroadNoun, isModifier } from './vocabulary.js';

/** The terms, found together in one item of a field's value. */
interface FieldHit {
  field: FieldLine;
  hit: Hit;
  item: Word[];
}

const isClassifying = formOf('type kind category class industry sector genre tags title occupation role');
/** A label this far from the condition's word still names the right field: "Land boundaries > border countries". */
const RELATED = 3;
const MORE_WORDS = 2.25;
const SHORT_ITEM = 4;
const SHORT_VALUE = 40;
/** In per cent. */
const MINORITY = 50;
const TRACE = 10;

export function checkFields(test: WordsTest, fields: FieldLine[]): Ruling | undefined {
  const list = listFor(test, fields);
  // A record's own list outranks a remark elsewhere in it, unless the remark is in the condition's very words.
  const stated =
    checkLabelled(test, fields) ??
    checkValues(test, list ? fields.filter((field) => opensItem(field, test.terms)) : fields);
  if (stated || !list) return stated;
  if (fields.some((field) => field.label.startsWith(`${list.label} > `) && mentionsIn(field, test.terms).length > 0)) {
    return undecided(`Only a remark on "${list.label}" mentions ${quoted(test.terms)}.`);
  }
  const missing = test.terms.filter((term) => !occurs(term, list.path.flat()));
  return { ...decided(false, list, `does not state ${quoted(missing)}`), loose: true };
}

function opensItem({ words }: FieldLine, [first]: Term[]): boolean {
  return (
    first !== undefined && hitsOf(first, words).some(({ from }) => words[from]?.clause === 0 && !isJoined(words[from]))
  );
}

/** Looks for a field whose label and value hold the terms between them: "Exports: gold" for "export gold". */
function checkLabelled(test: WordsTest, fields: FieldLine[]): Ruling | undefined {
  const { terms } = test;
  const mentions = fields.flatMap((field) => {
    const named = terms.filter((term) => occurs(term, field.path.flat()));
    const rest = terms.filter((term) => !named.includes(term));
    const distance = labelDistance(field, named);
    if (distance > RELATED) return [];
    return mentionsIn(field, rest).map((mention) => ({ ...mention, distance }));
  });
  mentions.sort((a, b) => a.distance - b.distance);
  const listed = judged(mentions, test);
  if (listed?.verdict === 'met') return listed;

  // Two terms pin a label down well enough to allow more words: "Crude oil - exports" for "export oil".
  const [field] = terms.length > 1 ? fieldsFor(fields, terms, MORE_WORDS) : fieldsFor(fields, terms);
  if (!field || polarityOf(field.text) === 'blank') return listed;
  return decided(polarityOf(field.text) === 'yes', field, 'answers this directly');
}

/** Looks for the terms as a phrase in a field of any label, where they must stand out to count. */
function checkValues(test: WordsTest, fields: FieldLine[]): Ruling | undefined {
  const mentions = fields
    .flatMap((field) => mentionsIn(field, test.terms))
    .filter((mention) => standsOut(mention, test));
  const classifies = ({ field }: FieldHit) => Number(field.path.at(-1)?.some(isClassifying));
  mentions.sort((a, b) => classifies(b) - classifies(a));
  const finding = judged(mentions, test);
  return finding && { ...finding, loose: true };
}

/** The list that would hold the other terms if they were true of the subject. */
function listFor({ terms, identity }: WordsTest, fields: FieldLine[]): FieldLine | undefined {
  // With a name to look for, as in "a NATO member", a loosely labelled list is still the right one.
  const ofName = terms.length === 2 && terms.some(({ proper }) => proper);
  if (terms.length < 2 || (identity && !ofName)) return undefined;
  const lists = fields.filter(({ text }) => !/^\W{0,2}\d/.test(text) && polarityOf(text) !== 'blank');
  return terms.flatMap((term) => (term.proper ? [] : fieldsFor(lists, [term], ofName ? RELATED : undefined)))[0];
}

function judged(all: FieldHit[], { text, terms, whole }: WordsTest): Ruling | undefined {
  const named = terms.some(({ proper }) => proper);
  const mentions = all.filter((mention) => !(whole && named && shareOf(mention) <= MINORITY));
  // "Speaks Danish" is said of the whole, more loosely than "is Danish-speaking". "Sells to Denmark" is not.
  const ofWhole =
    named && terms.length === 2 && isVerb(tokenize(terms[0]?.text ?? '')[0]) && !tokenize(text).some(isPreposition);
  const [trace] = ofWhole && mentions.every((mention) => shareOf(mention) < TRACE) ? mentions : [];
  if (trace) return undecided(`The field "${trace.field.label}" gives only a small share: ${itemText(trace)}.`);
  for (const stance of ['asserted', 'denied']) {
    const mention = mentions.find(({ field, hit }) => stanceAt(field.words, hit, 'item') === stance);
    if (!mention) continue;
    const reason = `${stance === 'asserted' ? 'has' : 'denies'} ${quoted(terms)}`;
    return decided(stance === 'asserted', mention.field, reason, itemText(mention));
  }
  return undefined;
}

function itemText({ field: { text }, item }: FieldHit): string {
  const end = item.at(-1)?.end ?? 0;
  const whole = text.slice(item[0]?.start, end) + (/^[%.)]*/.exec(text.slice(end))?.[0] ?? '');
  return whole.lastIndexOf('(') > whole.lastIndexOf(')') ? `${whole})` : whole;
}

/** The words of the item that come before the mention. */
function leadOf({ field, hit, item }: FieldHit): Word[] {
  return item.filter((word) => word.start < (field.words[hit.from]?.start ?? 0) && !/^\d/.test(word.text));
}

function mentionsIn(field: FieldLine, terms: Term[]): FieldHit[] {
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
  if (!first?.capital || !term.proper) return false;
  if (next?.gap === '-' && next.capital) return true;
  return (
    isJoined(first) && previous?.capital === true && !isFiller(previous) && !/(?:ic|ish|ese|ist|im)$/.test(first.plain)
  );
}

function standsOut(mention: FieldHit, { terms, identity, noun }: WordsTest): boolean {
  const { field, hit, item } = mention;
  const first = field.words[hit.from];
  const modifies = isModifier(field.words, hit.to);
  if (field.path.at(-1)?.some((word) => isClassifying(word) && !(field.deep && isPlural(word))))
    return !(noun && modifies);
  // A capital that the condition lacks makes the word part of a name, as in "Gold Coast".
  const isWholeItem = item.length === hit.to - hit.from + 1;
  if (first?.capital && !isWholeItem && terms.every((term) => !term.proper)) return false;

  const lead = leadOf(mention);
  if (lead.length >= SHORT_ITEM || (field.deep && isInPassing(mention, identity))) return false;
  if (!identity) return terms.length > 1 || field.words.length <= SHORT_VALUE;
  // What the subject is comes early in a field.
  const early = first?.clause === 0 && first.item <= 1;
  return early && !modifies && !lead.some((word) => isFiller(word) && !/^(?:an?|of)$/.test(word.plain));
}

/** Whether the item is about something else: "signed by the king", "chess clubs", "(since the flood)". */
function isInPassing(mention: FieldHit, identity: boolean): boolean {
  const { field, hit } = mention;
  if (stanceAt(field.words, hit, 'item') === 'denied') return false;
  const [first, next, afterNext] = [field.words[hit.from], field.words[hit.to + 1], field.words[hit.to + 2]];
  const isKind = identity && isBroadNoun(next) && (!isJoined(afterNext) || /^(?:in|of)$/.test(afterNext.plain));
  const goesOn = isJoined(next) && !isFiller(next) && !/^\d/.test(next.text) && !isKind;
  const governs = (word: Word) =>
    word.plain === 'per' || (isPreposition(word) && word.plain !== (identity ? 'of' : 'with'));
  return (first?.bracketed === true && !identity) || goesOn || leadOf(mention).some(governs);
}

/** The percentage that the item gives, as in "Catalan 17%". One that gives none stands for the whole. */
function shareOf({ field, item }: FieldHit): number {
  const share = item.find(({ end }) => field.text[end] === '%');
  if (!share) return 100;
  return Number(field.text[share.start - 1] === '.' ? `.${share.text}` : share.text);
}
