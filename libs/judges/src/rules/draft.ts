import { clip, LIMITS, type MatchCondition } from '#contract';
import type { Brief } from '../judge.js';
import { clausesOf, predicateOf } from './clauses.js';
import {
  isArticle,
  isAuxiliary,
  isConjunction,
  isFiller,
  isNegator,
  isParticiple,
  isPlural,
  isPreposition,
  isRelative,
  isVerb,
  plural,
  singular,
} from './grammar.js';
import { placeNamedBy } from './places.js';
import { isBroadNoun, isPlaceNoun } from './vocabulary.js';
import { sentencesIn, isJoined, oneOf, textOf, tokenize, type Word } from './tokens.js';

const isRequest = oneOf(`
  please can could you i i'm we am want need would like looking for find findall list show give get tell search identify
  name me us all every any some the a an of to which what who are is there`);
const ADJECTIVE = /(?:ed|ing|al|ic|ous|ive|ble|less|ful|ent|est|free)$/;
const NAME_WORDS = 5;

export function draftBrief(objective: string): Brief {
  const [request = '', ...more] = sentencesIn(objective.replace(/\s+/g, ' ')).map((sentence) =>
    sentence.replace(/[.!?]$/, ''),
  );
  const all = tokenize(request);
  const opening = all.findIndex((word) => !isRequest(word) && !/^\d{1,3}$/.test(word.text));
  const words = opening < 0 ? [] : all.slice(opening);
  const at = headIndex(words);
  const head = words[at];
  const noun =
    head && (isBroadNoun(head) || !/\p{Lu}./u.test(head.text.slice(1)) ? head.text.toLowerCase() : head.text);
  const entityType = clip(plural(noun ?? 'entity'), LIMITS.entityTypeChars);

  // "Members of NATO" is one demand, which the clause makes.
  const isSaidLater = at === 0 && words[1]?.plain === 'of';
  const described = head && !isSaidLater ? modifierPredicates(request, words.slice(0, at), head) : [];
  const rest = request
    .slice(head?.end ?? words[0]?.start ?? request.length)
    .replace(/^ (?:and|or) (?:territories|\p{L}+s)\b(?= |$)/u, '');
  const clauses = [rest, ...more.map((sentence) => sentence.replace(/^(?:they|it|each|all|only)\b/i, ''))].flatMap(
    (text) => clausesOf(text, isPlaceNoun(head)),
  );
  // "Territories of France" are not "of France" in just any way.
  const demanded = clauses.map((clause) =>
    predicateOf(/^of /.test(clause) ? `${withArticle(singular(entityType))} ${clause}` : clause),
  );
  const predicates = [...new Set([...described, ...demanded])];
  if (predicates.length === 0)
    predicates.push(head ? `be ${withArticle(singular(entityType))}` : `match "${objective.trim()}"`);

  // "Monarchy must be a monarchy" would read as a riddle.
  const subject = isBroadNoun(head) ? singular(entityType).replace(/^./, (letter) => letter.toUpperCase()) : 'Entity';
  const conditions: MatchCondition[] = [];
  for (const predicate of predicates.slice(0, LIMITS.conditions)) {
    const description = clip(`${subject} must ${predicate}.`, LIMITS.descriptionChars);
    conditions.push({ name: nameFor(predicate, conditions), description });
  }
  return { objective, entityType, conditions };
}

/** The noun that says what is sought: "countries" in "small island countries bordering Peru". */
function headIndex(words: Word[]): number {
  const end = words.findIndex(
    (word, index) =>
      ((isPreposition(word) || isRelative(word) || isAuxiliary(word)) &&
        word.gap !== '-' &&
        words[index + 1]?.gap !== '-') ||
      (isPlural(words[index - 1]) &&
        !isPlural(word) &&
        (isVerb(word) || isParticiple(word) || isNegator(word) || word.plain.endsWith('ing'))),
  );
  const phrase = end < 0 ? words : words.slice(0, end);
  const broad = phrase.findIndex((word) => isPlural(word) && isBroadNoun(word));
  if (broad >= 0) return broad;
  const found = Math.max(phrase.findLastIndex(isPlural), phrase.findLastIndex(isBroadNoun));
  return found >= 0 || isParticiple(phrase.at(-1)) ? found : phrase.length - 1;
}

/** What the words before the head noun demand. A narrow head, such as "banks", is a demand too. */
function modifierPredicates(request: string, modifiers: Word[], head: Word): string[] {
  const noun = singular(head.text.toLowerCase());
  const predicates: string[] = [];
  let phrase: Word[] = [];
  const close = (last: boolean) => {
    const text = textOf(request, phrase);
    if (last && !isBroadNoun(head)) predicates.push(`be ${withArticle(`${text} ${noun}`.trim())}`);
    else if (text)
      predicates.push(
        ADJECTIVE.test(text) || isNegator(phrase[0]) ? `be ${text}` : `be ${withArticle(`${text} ${noun}`)}`,
      );
    phrase = [];
  };
  const isChoice = modifiers.some(({ plain }) => plain === 'or');
  for (let index = 0; index < modifiers.length; index++) {
    const word = modifiers[index] as Word;
    const length = isChoice ? undefined : [3, 2, 1].find((count) => isPlaceModifier(modifiers, index, count));
    if (word.plain === 'based' && phrase.length > 0) {
      predicates.push(`be based in ${textOf(request, phrase)}`);
      phrase = [];
    } else if (length) {
      const negated = isNegator(phrase.at(-1)) && phrase.pop();
      close(false);
      predicates.push(`${negated ? 'not ' : ''}be ${textOf(request, modifiers.slice(index, index + length))}`);
      index += length - 1;
    } else {
      const standsApart = isParticiple(phrase.at(-1)) && word.gap === ' ' && phrase.length === 1;
      if (!isChoice && (word.gap.includes(',') || standsApart)) close(false);
      if (phrase.length > 0 || !(isConjunction(word) || isArticle(word))) phrase.push(word);
    }
  }
  if (phrase.length === 1 && isParticiple(phrase[0])) close(false);
  close(true);
  return predicates;
}

/** "French" is a place in "French banks", but not in "French-speaking countries". */
function isPlaceModifier(words: Word[], from: number, count: number): boolean {
  const next = words[from + count];
  if (
    from + count > words.length ||
    (isJoined(next) && (next.gap === '-' || /^(?:based|speaking|language)$/.test(next.plain)))
  )
    return false;
  return placeNamedBy(words.slice(from, from + count)) !== undefined;
}

function withArticle(phrase: string): string {
  return `${/^(?![Uu]ni|[Ee]u|[Uu]s|U[A-Z])[aeiouAEIOU]/.test(phrase) ? 'an' : 'a'} ${phrase}`;
}

function nameFor(predicate: string, taken: MatchCondition[]): string {
  const words = tokenize(predicate).filter(
    (word) => !isFiller(word) || isNegator(word) || /^(?:in|or|over|under|above|below|after|before)$/.test(word.plain),
  );
  const parts = words.map(({ plain }) => plain.toLowerCase().replace(/[^a-z0-9]/g, '')).filter(Boolean);
  const base = parts.slice(0, NAME_WORDS).join('_').slice(0, 60) || 'condition';
  let name = base;
  for (let copy = 2; taken.some((condition) => condition.name === name); copy++) name = `${base}_${copy}`;
  return name;
}
