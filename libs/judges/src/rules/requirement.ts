import { comparisonsOf, type Comparison } from './comparisons.js';
import {
  isArticle,
  isAuxiliary,
  isConjunction,
  isCopula,
  isDoer,
  isFiller,
  isModal,
  isNegator,
  isParticiple,
  isPreposition,
  isVerb,
  singular,
} from './grammar.js';
import { placeNamedBy } from './places.js';
import { termOf, termsOf, type Term } from './terms.js';
import { isBroadNoun } from './vocabulary.js';
import { sentencesIn, formOf, oneOf, textOf, tokenize, type Word } from './tokens.js';

/** The smallest thing a condition can ask. */
export type Test = { text: string; negated: boolean; terms: Term[] } & (
  | {
      kind: 'words';
      /** Asks what the subject is, rather than what it has or does. */
      identity: boolean;
      /** The last term is the noun that the subject must be, and no mere modifier: "a bank", not "a bank holiday". */
      noun: boolean;
      /** Speaks of the whole subject, as "must be Spanish-speaking" does, so a minority share will not do. */
      whole: boolean;
      /** Asks only for the broad kind that the run seeks, which records seldom state: "Company must be a company". */
      presumed?: boolean;
    }
  | { kind: 'place'; /** Asks for the head office. */ seat: boolean; /** As in "must be Swiss". */ adjective?: Term }
  | { kind: 'number'; comparison: Comparison }
);

export type WordsTest = Extract<Test, { kind: 'words' }>;
export type PlaceTest = Extract<Test, { kind: 'place' }>;
export type NumberTest = Extract<Test, { kind: 'number' }>;

/** Met when every inner list has a test that passes. */
export type Requirement = Test[][];

const MAX_TESTS = 40;
const GUIDANCE =
  /^(?:look|check|search|evidence|if|note|for example|e\.g|consider|use|see|verify|this|sources?|answer|return|mark)\b/i;
const EXAMPLES =
  /,? (?:such as|for example|e\.g\.|i\.e\.|including|according to|as of|as (?:evidenced|shown|stated|indicated|reported|listed)|based on (?:its|their|public))(?!\w)/i;
const PREAMBLE = /^(?:(?:check|verify|confirm|determine|ensure) )?(?:whether|if|that) /i;
const HAVING = /\bbe (?:at risk (?:of|from)|(?:subject|vulnerable|home) to|affected by|rich in|famous for)\b/i;
const isSeatVerb = formOf('headquartered headquarters based hq');
const isPlaceVerb = oneOf('located situated lie lies live lives found');
const isPlacePreposition = oneOf('in within inside outside from');

export function requirementOf(description: string, entityType: string): Requirement {
  const [first = '', ...others] = sentencesIn(description.replace(/\s+/g, ' '));
  const rules = [first, ...others.filter((sentence) => !GUIDANCE.test(sentence) && tokenize(sentence).some(isModal))];
  const requirement = rules.flatMap((rule) => testsOf(predicateOf(rule, entityType))).slice(0, MAX_TESTS);
  return requirement.map((tests) => tests.map((test) => withPresumption(test, entityType)));
}

function withPresumption(test: Test, entityType: string): Test {
  const words = tokenize(test.text);
  if (test.kind !== 'words' || test.negated || !words.some(isCopula) || words.some(isPreposition)) return test;
  const [noun, another] = words.filter((word) => !isFiller(word));
  const presumed = !another && isBroadNoun(noun) && noun?.plain === singular(entityType).toLowerCase();
  return { ...test, presumed };
}

/** "The company's revenue must exceed $5M (any year)." gives "revenue exceed $5M". */
function predicateOf(sentence: string, entityType: string): string {
  const [rule = ''] = sentence
    .replace(/ ?\([^()]*\)/g, '')
    .replace(PREAMBLE, '')
    .replace(/\b(?:needs?|has|have|is required|are required) to\b/i, 'must')
    .replace(/(?<=^|whether )or not\b|\bbe one (?:where|whose|in which)\b|\binclusive\b/gi, '')
    .replace(/\b(?:an? )?(?:majority|mostly|predominantly)\b/i, 'over 50%')
    .replace(/\bother than\b/i, 'not')
    .replace(HAVING, 'have')
    .split(EXAMPLES);
  const words = tokenize(rule);
  const typeStems = new Set(tokenize(entityType).map(({ stem }) => stem));
  const skipped = words.findIndex(
    (word) =>
      !(
        isBroadNoun(word) ||
        typeStems.has(word.stem) ||
        /^(?:the|this|each|an?|it|must|should|shall)$/.test(word.plain)
      ),
  );
  const rest = skipped > 0 ? rule.slice(words[skipped - 1]?.end).trim() : rule;
  // A capital that only opens the sentence marks no name.
  return skipped === 0 ? rest.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase()) : rest;
}

interface Item {
  text: string;
  link: string;
}

/** Cuts at commas and conjunctions, except those inside a comparison. */
function itemsOf(predicate: string): Item[] {
  const comparisons = comparisonsOf(predicate);
  const items: Item[] = [];
  let [start, end, link] = [0, 0, 'and'];
  for (const word of tokenize(predicate)) {
    const compared = comparisons.some((span) => word.start > span.start && word.start < span.end);
    if (!compared && (isConjunction(word) || /[,;]/.test(word.gap))) {
      if (end > start) items.push({ text: predicate.slice(start, word.start), link });
      [start, link] = isConjunction(word)
        ? [word.end, word.plain]
        : [end + predicate.slice(end).search(/[,;]/) + 1, ','];
    }
    end = word.end;
  }
  items.push({ text: predicate.slice(start), link });
  // The commas of "tea, rice or salt" mean what the conjunction after them does.
  return items.map(({ text, link }, index) => ({
    text: text.replace(/[,;. ]$/, '').trim(),
    link: link === ',' ? (items.slice(index).find((item) => item.link !== ',')?.link ?? 'and') : link,
  }));
}

function testsOf(predicate: string): Requirement {
  const items = itemsOf(predicate).slice(0, MAX_TESTS);
  const shared = items.length > 1 ? (/ as .+$/.exec(items.at(-1)?.text ?? '')?.[0] ?? '') : '';
  const requirement: Requirement = [];
  let lead = '';
  for (const { text, link } of items) {
    const opens = lead === '' || opensClause(text);
    const whole = opens ? text : carried(lead, text);
    if (opens) lead = leadOf(text);
    const test = testOf(whole.includes(' as ') ? whole : whole + shared);
    // "Not A or B" rules out both.
    const group = link === 'or' && (opens || !test.negated) ? requirement.at(-1) : undefined;
    if (group) group.push(test);
    else requirement.push([test]);
  }
  return requirement;
}

/** Whether the words after a conjunction stand alone, or are one more object of the verb before. */
export function opensClause(text: string): boolean {
  const words = tokenize(text);
  const [first, second] = words;
  const [comparison] = comparisonsOf(text);
  if (comparison) return termsOf(outside(words, comparison)).length > 0;
  if (isAuxiliary(first) || (isNegator(first) && (isVerb(second) || isParticiple(second) || isFiller(second))))
    return true;
  if (second === undefined || first?.capital) return false;
  return isVerb(first) || (!isFiller(first) && isParticiple(first) && isPreposition(second));
}

/** What later items share with the first: "export" in "export tea or rice", "be based in" in "be based in Peru or Chile". */
function leadOf(text: string): string {
  const [comparison] = comparisonsOf(text);
  if (comparison) return `${text.slice(0, comparison.start)} ${text.slice(comparison.end)}`;
  const words = tokenize(text.split(' as ')[0] ?? '').slice(0, -1);
  const verb = isCopula(words.find((word) => !isNegator(word)))
    ? -1
    : words.findIndex((word) => !isFiller(word) && isVerb(word));
  const opening = words.findIndex((word) => !isFiller(word));
  const last = Math.max(verb, words.findLastIndex(isFiller), opening === 0 && !words[0]?.capital ? 0 : -1);
  return `${textOf(text, words.slice(0, last + 1))} `;
}

function carried(lead: string, text: string): string {
  const words = tokenize(lead);
  const repeats = isPreposition(words.at(-1)) && isPreposition(tokenize(text)[0]);
  return `${repeats ? textOf(lead, words.slice(0, -1)) : lead.trim()} ${text}`.trim();
}

function outside(words: Word[], { start, end }: Comparison): Word[] {
  return words.filter((word) => word.end <= start || word.start >= end);
}

function testOf(text: string): Test {
  const [comparison] = comparisonsOf(text);
  const words = comparison ? outside(tokenize(text), comparison) : tokenize(text);
  const negated = words.some((word) => isNegator(word) || word.plain === 'outside');
  if (comparison) {
    // In "a country that is over 50% forest", the country is the whole and not the thing measured.
    const isWhole = (word: Word) => comparison.unit?.dimension === 'percent' && isBroadNoun(word);
    const terms = termsOf(words.filter((word) => !isMeasureWord(word) && !isWhole(word)));
    return {
      kind: 'number',
      text,
      negated,
      comparison,
      terms: terms.length > 0 ? terms : termsOf(tokenize(comparison.implies ?? '')),
    };
  }

  const opening = words.findIndex(
    (word) => !isFiller(word) && !isSeatVerb(word) && !isPlaceVerb(word) && !isBroadNoun(word),
  );
  const lead = words.slice(0, Math.max(0, opening));
  if (lead.some(isPlacePreposition)) {
    return { kind: 'place', text, negated, seat: lead.some(isSeatVerb), terms: placeTerms(words.slice(opening)) };
  }

  const identity = lead.some(isCopula) && !lead.some(isPreposition);
  const named = identity
    ? words.filter((word, index) => !isBroadNoun(word) || words[index + 1]?.plain === 'of')
    : words;
  const terms = termsOf(named.every(isFiller) ? words : named);
  const place = identity ? placeNamedBy(named.filter((word) => !isFiller(word))) : undefined;
  if (place) {
    return { kind: 'place', text, negated, seat: false, terms: placeTerms(tokenize(place)), adjective: terms[0] };
  }
  // To be "at war" or "under review" is a state, which the noun alone does not tell.
  const state = /\bbe ((?:at|under) \p{Ll}+)$/u.exec(text)?.[1];
  if (state) {
    return {
      kind: 'words',
      text,
      negated,
      terms: [termOf(tokenize(state))],
      identity: false,
      noun: false,
      whole: false,
    };
  }
  // "A tea exporter" and "based on Rust" tell what the subject does.
  const acts = /(?:er|or|ing)s?$/.test(terms.at(-1)?.text ?? '') && terms.length > 1;
  const linked = words.slice(opening).some((word) => isPreposition(word) || isArticle(word));
  const plain = identity && !acts && !linked;
  const noun = plain && lead.some(isArticle) && !isBroadNoun(words.at(-1));
  // To be "a tea exporter" is to export tea, and the first term is the one that the others are bound to.
  if (identity && !linked && isDoer(words.at(-1))) terms.unshift(...terms.splice(-1));
  return { kind: 'words', text, negated, terms, identity: plain, noun, whole: identity };
}

const isMeasureWord = oneOf('total number size amount count level');

/** A place is one name, however it was typed. */
function placeTerms(words: Word[]): Term[] {
  const name = words.filter((word, index) => index === 0 || !/^(?:region|area|continent)$/.test(word.text));
  return termsOf(name.map((word) => ({ ...word, capital: true })));
}
