import {
  baseVerb,
  isConjunction,
  isFiller,
  isLightVerb,
  isParticiple,
  isPlural,
  isPreposition,
  isRelative,
  isVerb,
} from './grammar.js';
import type { WordsTest } from './requirement.js';
import { decided, quoted, type Ruling } from './ruling.js';
import { type Stance, stanceAt } from './stance.js';
import type { Sentence } from './statements.js';
import { type Hit, hitsOf, type Term } from './terms.js';
import { formOf, isJoined, oneOf, tokenize, type Word } from './tokens.js';
import { describesTopic, isPossessive } from './topic.js';
import { isModifier } from './vocabulary.js';

/** Deep in a source, a sentence counts only if it comes to the matter, and is done with it, within so many words. */
const DIRECT = { lead: 3, length: 8 };
const isOthers = oneOf('companies firms businesses customers clients industries sectors manufacturers producers');
const isCreating = formOf('make develop build design produce manufacture create sell supply');
const isOffering = oneOf(
  'offers offer provides provide product products portfolio range catalog catalogue include comprise',
);

/** Looks for a sentence about the subject that has every term. */
export function checkSentences(test: WordsTest, sentences: Sentence[]): Ruling | undefined {
  const [yes, no] = [saying('asserted', test, sentences), saying('denied', test, sentences)];
  if (yes && no && yes !== no) return undefined;
  const found = yes ?? no;
  if (!found)
    return checkInTwoSteps(
      test,
      sentences.filter(({ deep }) => !deep),
    );
  return { ...decided(found === yes, found, `${yes ? 'has' : 'denies'} ${quoted(test.terms)}`), loose: true };
}

/**
 * One sentence has the verb and another spells out its object: "Acme designs furniture. Its products include desks",
 * or "Acme restores old buildings. It owns two brick buildings".
 */
function checkInTwoSteps(test: WordsTest, sentences: Sentence[]): Ruling | undefined {
  const [verb, ...object] = test.terms;
  const doing =
    verb && object.length > 0 && !test.identity && saying('asserted', { ...test, terms: [verb] }, sentences);
  if (!doing) return undefined;
  const objects = new Set(
    doing.words
      .slice(hitsOf(verb, doing.words)[0]?.to)
      .filter(isPlural)
      .map(({ stem }) => stem),
  );
  const spellsOut = ({ words, topic }: Sentence) =>
    (isCreating(tokenize(verb.text)[0]) && words.slice(topic.to, topic.to + 5).some(isOffering)) ||
    object.some((term) =>
      hitsOf(term, words).some(({ to }) => isJoined(words[to + 1]) && objects.has(words[to + 1]?.stem ?? '')),
    );
  const detail = saying(
    'asserted',
    { ...test, terms: object },
    sentences.filter((sentence) => sentence !== doing && spellsOut(sentence)).map(withOwnOfferings),
  );
  return (
    detail && {
      ...decided(true, detail, `has ${quoted(object)}, and another has ${quoted([verb])}`),
      support: doing,
      loose: true,
    }
  );
}

/** In "Its products include Zed, a tool that sorts mail", the clause tells of the subject's own product. */
function withOwnOfferings(sentence: Sentence): Sentence {
  const { words, own, topic } = sentence;
  if (!isPossessive(words, topic)) return sentence;
  const others = words.findIndex(isOthers);
  return { ...sentence, own: own.map((is, index) => is || (index >= topic.to && (others < 0 || index < others))) };
}

function saying(stance: Stance, test: WordsTest, sentences: Sentence[]): Sentence | undefined {
  return sentences.find((sentence) =>
    phrasesIn(sentence, test).some((hits) => {
      const stances = hits.map((hit) => stanceAt(sentence.words, hit, 'clause'));
      return stance === 'asserted' ? stances.every((one) => one === stance) : stances.includes(stance);
    }),
  );
}

/** Each way the sentence has all the terms, bound to the first of them. */
function phrasesIn(sentence: Sentence, { terms, identity, noun, text }: WordsTest): Hit[][] {
  const { words, own, topic, deep } = sentence;
  const wantsObject = !identity && !/\b(?:for|to|with|in|on|serve|support)\b/.test(text);
  const [heads = [], ...others] = terms.map((term) => hitsOf(term, words).filter((hit) => counts(sentence, hit, term)));
  return heads.flatMap((head) => {
    if (wantsObject && isRecipient(words, topic.to, head)) return [];
    const fits = (hit: Hit) =>
      isBound(words, head, hit, identity) && !(wantsObject && isRecipient(words, head.to, hit));
    const rest = others.map((hits) => hits.find(fits));
    if (!own[head.from] || !rest.every((hit) => hit !== undefined)) return [];
    const hits = [head, ...rest];
    if (deep && !isDirect(sentence, hits)) return [];
    const last = Math.max(...hits.map(({ to }) => to));
    if (noun && isModifier(words, last)) return [];
    if (identity && isPossessive(words, topic)) return [];
    const forOthers = words.slice(topic.to, head.from).some((word) => /^(?:for|to|with)$/.test(word.plain));
    return identity && (hits.length === 1 || forOthers) && !describesTopic(words, head.from, topic) ? [] : [hits];
  });
}

/** "Acme is fully certified" is direct; "Acme discussed certification" and "Acme's certification lapsed" are not. */
function isDirect({ words, topic }: Sentence, hits: Hit[]): boolean {
  const [from, to] = [Math.min(...hits.map((hit) => hit.from)), Math.max(...hits.map((hit) => hit.to))];
  const lead = words.slice(topic.to, from).filter((word) => !isFiller(word) && !isLightVerb(word));
  const possessive = /['’]s$/.test(words[topic.to - 1]?.text ?? '');
  const verb = words.slice(topic.to, from).find((word) => !word.bracketed && !word.plain.endsWith('ly'));
  const otherVerb =
    (verb !== undefined && lead.includes(verb) && !isVerb(verb)) ||
    lead.some((word) => isParticiple(word) || word.plain.endsWith('ing'));
  const follows = topic.to > 0 && from >= topic.to;
  return follows && !possessive && !otherVerb && lead.length <= DIRECT.lead && to - from < DIRECT.length;
}

function counts({ words, topic }: Sentence, { from, to }: Hit, term: Term): boolean {
  if (from >= topic.from && from < topic.to) return false;
  const [first, next, afterNext] = [words[from], words[to + 1], words[to + 2]];
  const inName = !term.proper && from > 0 && first?.capital && isJoined(next) && next.capital;
  // "Tools for tea growing companies" is about the customers.
  const ofOthers =
    isJoined(next) && (isOthers(next) || (!isFiller(next) && isJoined(afterNext) && isOthers(afterNext)));
  // "Richly" has the stem of "rich".
  const isAdverb =
    first?.plain.endsWith('ly') && !/ly\b/.test(term.text) && first.stem !== first.plain.replace(/y$/, 'i');
  return !inName && !ofOthers && !isAdverb;
}

/** "Acme makes software for hospitals" does not say that it makes hospitals, or has any. */
function isRecipient(words: Word[], verb: number, { from }: Hit): boolean {
  const at = words.findLastIndex(
    (word, index) => index < from && (isPreposition(word) || word.item !== words[from]?.item),
  );
  const governed = from - at <= 3 && /^(?:for|to)$/.test(words[at]?.plain ?? '') && baseVerb(words[from]) === undefined;
  // With no object before it, as in "searches mainly for tin", the preposition belongs to the verb.
  return governed && objectIndex(words.slice(verb + 1, at)) >= 0;
}

/** Where the object starts in the words after a verb. Verbs in a row, as in "designs, tests and sells desks", share one. */
function objectIndex(after: Word[]): number {
  return after.findIndex(
    (word, index) =>
      !isFiller(word) && !word.plain.endsWith('ly') && isJoined(word) && !isConjunction(after[index - 1]),
  );
}

/** Whether two hits belong together. In "exports tea and imports gold", "exports" and "gold" do not. */
function isBound(words: Word[], head: Hit, other: Hit, identity: boolean): boolean {
  const [left, right] = other.from < head.from ? [other, head] : [head, other];
  const between = words.slice(left.to + 1, right.from);
  if (identity) return between.length <= 2;
  // What follows "firms that" or "which makes" is someone else's doing.
  if (
    between.some(
      (word, index) =>
        isRelative(word) && index > 0 && (isOthers(between[index - 1]) || isCreating(between[index + 1])),
    )
  )
    return false;
  // "Tea growing and export" ends with a verb that has no object but the one before it.
  const hasObject = isJoined(words[head.to + 1]) && !/^(?:in|at|and)$/.test(words[head.to + 1]?.plain ?? '');
  if (left === other) return between.length <= 4 && !(isConjunction(between.at(-1)) && hasObject);
  const object = objectIndex(between);
  const startsAnew = (word: Word, index: number) =>
    index > object && isConjunction(between[index - 1]) && baseVerb(word) !== undefined && word.plain.endsWith('s');
  return object < 0 || !between.some(startsAnew);
}
