import {
  baseVerb,
  isArticle,
  isAuxiliary,
  isConjunction,
  isCopula,
  isFiller,
  isParticiple,
  isPlural,
  isPreposition,
  isPronoun,
  isRelative,
  isVerb,
} from './grammar.js';
import { isBroadNoun, isCompanyNoun, isLegalForm, mayBePeople } from './vocabulary.js';
import { isJoined, oneOf, tokenize, type Word } from './tokens.js';

/** Who a sentence is about: the subject by name, whoever was last spoken of, or something else. */
export interface Topic {
  about: 'subject' | 'same' | 'other';
  /** The words that name the topic are those from `from` up to, but not including, `to`. */
  from: number;
  to: number;
}

export interface Names {
  /** The subject's name without its article and legal form. */
  name: string[];
  /** A person's last name, which may stand for the whole. */
  surname: string | undefined;
  typeStems: Set<string>;
}

const isConnective = oneOf('additionally further furthermore moreover today however also currently now');
const isTitle = oneOf('the this dr prof professor mr mrs ms sir');
const isRelation = oneOf(`
  parent owner founder founders rival rivals competitor competitors customer customers client clients partner partners
  supplier suppliers husband wife father mother son daughter brother sister`);
const isContrast = oneOf('while whereas unlike although though if whether because when');

export function namesOf(name: string, entityType: string): Names {
  const words = tokenize(name).filter((word, index) => !word.bracketed && !(index === 0 && word.plain === 'the'));
  const last = words.findLastIndex((word, index) => index === 0 || (!isLegalForm(word) && word.text.length > 1));
  return {
    name: words.slice(0, last + 1).map(({ plain }) => plain),
    surname:
      last > 0 && last === words.length - 1 && last < 3 && mayBePeople(tokenize(entityType).at(-1))
        ? words[last]?.plain
        : undefined,
    typeStems: new Set(tokenize(entityType).map(({ stem }) => stem)),
  };
}

/** In its own source a subject may go by the first word of its name. */
export function topicOf(words: Word[], names: Names, own: boolean): Topic {
  const topic = grammaticalTopic(words, names, own);
  // "Its parent is a bank" opens with the subject and speaks of someone else.
  return isPossessive(words, topic) && isRelation(words[topic.to]) ? { ...topic, about: 'other' } : topic;
}

export function isPossessive(words: Word[], { to }: Topic): boolean {
  return /^(?:its|his|her|their|our)$|['’]s$/i.test(words[to - 1]?.text ?? '');
}

function grammaticalTopic(words: Word[], names: Names, own: boolean): Topic {
  const direct = topicAt(words, 0, names, own);
  if (!direct && opensWithName(words)) return { about: 'other', from: 0, to: 0 };
  const [first] = words;
  if (direct || !(isPreposition(first) || isParticiple(first) || isConnective(first) || isContrast(first))) {
    return direct ?? { about: isFragment(words) ? 'same' : 'other', from: 0, to: 0 };
  }
  // "Founded in 1990 in Lyon, France, Acme makes..." puts its topic after some comma.
  for (const [index, word] of words.entries()) {
    const topic =
      word.gap.includes(',') || (index === 1 && isConnective(first)) ? topicAt(words, index, names, own) : undefined;
    if (topic) return topic;
  }
  const hasTopic = words.some((word, index) => isFinite(word) && !isConjunction(words[index - 1]));
  return { about: hasTopic || isContrast(first) ? 'other' : 'same', from: 0, to: 0 };
}

function topicAt(words: Word[], from: number, { name, surname, typeStems }: Names, own: boolean): Topic | undefined {
  const start =
    (isTitle(words[from]) || /^\d{1,3}$/.test(words[from]?.plain ?? '')) && words[from]?.plain !== name[0]
      ? from + 1
      : from;
  let shared = 0;
  while (shared < name.length && words[start + shared]?.plain === name[shared]) shared++;
  let to = start + shared;
  const goesOn = isJoined(words[to]) && words[to]?.capital === true && !isLegalForm(words[to]);
  if (shared > 0 && (shared === name.length ? own || !goesOn : own && !goesOn)) {
    while (isLegalForm(words[to]) || (isJoined(words[to]) && words[to]?.capital)) to++;
    return { about: 'subject', from, to };
  }
  const last = shared > 0 ? to + 1 : start;
  if (
    own &&
    surname !== undefined &&
    words[last]?.plain === surname &&
    !(isJoined(words[last + 1]) && words[last + 1]?.capital)
  )
    return { about: 'subject', from, to: last + 1 };
  if (isPronoun(words[from])) return { about: 'same', from, to: from + 1 };
  const noun = words[start];
  const opensName = noun?.capital && isJoined(words[start + 1]) && words[start + 1]?.capital;
  if (start > from && noun && !opensName && (isBroadNoun(noun) || typeStems.has(noun.stem)))
    return { about: 'same', from, to: start + 1 };
  return undefined;
}

/** "Bolt proudly crafts...", "Design Works makes..." and "Bolt, a maker of...", but not "Makes Swiss watches". */
function opensWithName(words: Word[]): boolean {
  const [first] = words;
  if (!first?.capital || isFiller(first) || isConnective(first) || isContrast(first)) return false;
  if (first.plain.endsWith('s') && isVerb(first)) return false;
  const length = words.findIndex(
    (word, index) => index > 0 && !isLegalForm(word) && !(word.capital && /^(?:[ -]| & )$/.test(word.gap)),
  );
  if (length < 0 || (length === 1 && (isVerb(first) || isParticiple(first) || first.plain.endsWith('ly'))))
    return false;
  const [next, after] = words.slice(length).filter((word) => word.capital || !isAdverb(word));
  if (!next || /^(?:headquarters|hq)$/.test(first.plain)) return false;
  if (/[,:—–]| - /.test(next.gap) && (isArticle(next) || next.plain === 'our')) return true;
  const hasObject = isJoined(after) && !isPreposition(after) && (length > 1 || !isConjunction(after));
  const mayBeVerb = isPlural(next) || isParticiple(next) || (length > 1 && isVerb(next));
  return isFinite(next) || (hasObject && mayBeVerb && !next.capital && next.gap !== '-');
}

function isAdverb(word: Word): boolean {
  return isConnective(word) || (word.plain.endsWith('ly') && !isVerb(word));
}

/** After "Bolt is our partner" or "Bolt Ltd makes nuts", "the company" is Bolt. */
export function introducesPeer(words: Word[]): boolean {
  const verb = words.findIndex(isFinite);
  const opening: Topic = { about: 'other', from: 0, to: 1 };
  const isPeer = (word: Word, index: number) =>
    index < verb && word.capital
      ? isLegalForm(word)
      : !isPlural(word) && (isRelation(word) || isCompanyNoun(word)) && describesTopic(words, index, opening);
  return opensWithName(words) && words.some(isPeer);
}

/** "Our partners" and "Customers" head what is said of others, unless the words are the subject's own name. */
export function headsOthers(heading: Word[], { name }: Names): boolean {
  const last = heading.at(-1);
  if (!last || heading.length > 3 || heading.some(isPreposition) || name.includes(last.plain)) return false;
  return isPlural(last) && isRelation(last);
}

function isFinite(word: Word | undefined): boolean {
  return isAuxiliary(word) || (word?.capital === false && word.plain.endsWith('s') && baseVerb(word) !== undefined);
}

/** "Makes robots." and "A bakery in Lyon." have no topic of their own. */
function isFragment(words: Word[]): boolean {
  const first = words.find((word) => !isAdverb(word));
  if (isVerb(first) || /^(?:headquarters|hq)$/.test(first?.plain ?? '')) return true;
  const main = words.findIndex(isRelative);
  const hasVerb = words
    .slice(0, main < 0 ? undefined : main)
    .some((word, index) => isFinite(word) || (isParticiple(word) && isArticle(words[index + 1])));
  const afterName = words.find((word) => !word.capital);
  return !hasVerb && (isArticle(first) ? first?.plain !== 'the' : !/(?:s|ed)$/.test(afterName?.plain ?? ''));
}

/**
 * For each word, whether it speaks of the sentence's topic. In "Acme bought Beta, which makes robots" and "Acme serves
 * firms that make robots", the robots are someone else's.
 */
export function ownWords(words: Word[], topic: Topic): boolean[] {
  let [own, describing] = [true, topic.to === 0];
  return words.map((word, index) => {
    if (index >= topic.from && index < topic.to) return false;
    const previous = words[index - 1];
    const afterTopic = index === topic.to;
    const afterName = !afterTopic && word.gap.includes(',') && endsOtherName(words, index - 1, topic);
    if (word.clause !== previous?.clause || (isConjunction(previous) && isFinite(word))) own = true;
    if (isCopula(word) || (afterTopic && isArticle(word))) describing = true;
    else if (/^(?:for|to|with|by)$/.test(word.plain) || (isFinite(word) && !afterTopic)) describing = false;
    if (isContrast(word) || (afterName && (isRelative(word) || isArticle(word) || isParticiple(word)))) own = false;
    if (isRelative(word) && !afterTopic && !describing) own = false;
    if (afterTopic && topic.from > 0) own = true;
    return own;
  });
}

function endsOtherName(words: Word[], last: number, topic: Topic): boolean {
  let index = last;
  while (index >= topic.to && (words[index]?.capital || words[index]?.plain === 'the')) index--;
  return index < last && index >= topic.to && !/^(?:in|at)$/.test(words[index]?.plain ?? '');
}

/** Whether the word is part of what the topic is said to be: "Acme is a small bank", "Acme, a bank, ...". */
export function describesTopic(words: Word[], at: number, topic: Topic): boolean {
  for (let index = at - 1; index >= topic.to; index--) {
    const word = words[index];
    if (isCopula(word) || (word?.plain === 'as' && words[index - 1]?.plain !== 'such' && isArticle(words[index + 1])))
      return true;
    if (index === topic.to && isArticle(word)) return true;
    if (isFinite(word) || (isFiller(word) && (isPreposition(word) || isRelative(word)) && word?.gap !== '-'))
      return false;
  }
  return topic.to === 0 || /[:—–|-]/.test(words[topic.to]?.gap ?? '');
}

/** Whether a participle tells of the topic ("Acme is based in"), not of a noun before it ("serves firms based in"). */
export function attachesToTopic(words: Word[], at: number, topic: Topic): boolean {
  let index = at - 1;
  while (index >= topic.to && /(?:ly|^also|^now|^first|^not|^never)$/.test(words[index]?.plain ?? '')) index--;
  const previous = words[index];
  if (index < topic.to || isAuxiliary(previous) || isConjunction(previous) || isPronoun(previous)) return true;
  return (words[at]?.gap.includes(',') ?? false) || describesTopic(words, at, topic);
}
