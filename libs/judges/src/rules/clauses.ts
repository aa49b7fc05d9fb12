import { comparisonsOf } from './comparisons.js';
import {
  baseVerb,
  isArticle,
  isAuxiliary,
  isConjunction,
  isCopula,
  isFiller,
  isModal,
  isNegator,
  isParticiple,
  isPreposition,
  isRelative,
  isVerb,
} from './grammar.js';
import { isCompassPoint, placeOf } from './places.js';
import { opensClause } from './requirement.js';
import { isBroadNoun } from './vocabulary.js';
import { oneOf, tokenize, type Word } from './tokens.js';

const isWith = oneOf('with without having');
const isLink = oneOf('and but that which who also');
/** Enough of what follows a conjunction to tell whether it is a clause. */
const LOOK_AHEAD = 12;

interface Setting {
  /** The clause so far has a comparison. */
  afterFigure: boolean;
  /** The entities sought are places themselves. */
  ofPlaces: boolean;
}

/** Cuts what follows an objective's noun into its demands: "in Asia", "founded after 2000", "that make toys". */
export function clausesOf(text: string, ofPlaces: boolean): string[] {
  const words = tokenize(text);
  const comparisons = comparisonsOf(text);
  const starts: number[] = [];
  let clause: Word[] = [];
  for (const [index, word] of words.entries()) {
    const compared = comparisons.some(({ start, end }) => word.start > start && word.start < end);
    const afterFigure = comparisons.some(({ start, end }) => start >= (clause[0]?.start ?? 0) && end <= word.start);
    const complete = clause.some((earlier) => !isFiller(earlier)) && !isConjunction(clause.at(-1));
    if (
      index === 0 ||
      (!compared &&
        complete &&
        startsClause(text, clause, words.slice(index, index + LOOK_AHEAD), { afterFigure, ofPlaces }))
    ) {
      starts.push(word.start);
      clause = [];
    }
    clause.push(word);
  }
  return starts
    .map((start, index) =>
      text
        .slice(index === 0 ? 0 : start, starts[index + 1])
        .replace(/^[ ,:;]+|[,;] ?$/g, '')
        .trim(),
    )
    .filter((part) => !tokenize(part).every(isFiller) && !/^(?:in|of|around) the world$|^worldwide$/i.test(part));
}

function startsClause(text: string, clause: Word[], ahead: Word[], { afterFigure, ofPlaces }: Setting): boolean {
  const [word, next] = ahead;
  const previous = clause.at(-1);
  if (!word || !next || word.bracketed || word.gap === '-') return false;
  if (isRelative(word)) return !isPreposition(previous);
  if (isWith(word))
    return !isVerb(previous) && !isParticiple(previous) && !/^(?:borders?|trade)$/.test(previous?.plain ?? '');
  if (/^(?:and|but)$/.test(word.plain) || (word.gap.includes(',') && !isConjunction(word))) {
    const rest = isConjunction(word) ? ahead.slice(1) : ahead;
    const end = rest.findIndex(
      (later, index) => index > 0 && (later.gap.includes(',') || isWith(later) || isRelative(later)),
    );
    const after = text.slice(rest[0]?.start, end < 0 ? ahead.at(-1)?.end : rest[end]?.start);
    return (
      isWith(rest[0]) ||
      isRelative(rest[0]) ||
      opensClause(after) ||
      (word.plain === 'but' && isNegator(next) && isParticiple(ahead[2]))
    );
  }
  if (isFiller(previous) || /ly$/.test(previous?.plain ?? '')) return false;
  const opener = clause.find((earlier) => !isLink(earlier));
  if (word.plain === 'in') {
    const place = isArticle(next) ? ahead[2] : next;
    const named = place?.capital === true || placeOf(place?.text ?? '') !== undefined || isCompassPoint(place);
    // A company may have "offices in Asia", but a country with "deserts in Asia" is itself in Asia.
    const afterNoun = !isParticiple(previous) && !isVerb(previous) && !isBroadNoun(previous);
    return named && (afterFigure || (ofPlaces && afterNoun));
  }
  const afterPlace = /^(?:in|from|outside)$/.test(opener?.plain ?? '') || previous?.capital === true;
  if (word.capital || !(afterPlace || afterFigure || isPreposition(next))) return false;
  if (/^(?:where|whose)$/.test(opener?.plain ?? '')) return false;
  return (
    isParticiple(word) ||
    isNegator(word) ||
    (afterPlace && (isVerb(word) || comparisonsOf(text.slice(word.start, ahead.at(-1)?.end))[0]?.start === 0))
  );
}

/** A clause as it reads after "must": "that were founded in 1990" gives "have been founded in 1990". */
export function predicateOf(clause: string): string {
  const words = tokenize(clause);
  const at = words.findIndex((word) => !isLink(word) && !isModal(word));
  const [word, next] = words.slice(Math.max(0, at));
  if (!word) return clause;
  const whole = at > 0 ? clause.slice(word.start) : clause;
  const rest = clause.slice(word.end).trim();

  if (/^(?:where|whose)$/.test(word.plain)) return `be one ${whole}`;
  if (word.plain === 'without') return `not have ${rest}`;
  if (isAuxiliary(word) && (isNegator(word) || next?.plain === 'not')) {
    const denied = next?.plain === 'not' ? clause.slice(next.end).trim() : rest;
    return `not ${predicateOf(`${word.plain.replace(/n't$|not$/, '')} ${denied}`)}`;
  }
  if (word.plain === 'not') return `not ${predicateOf(rest)}`;
  if (/^(?:do|does|did)$/.test(word.plain)) return rest;
  if (/^(?:with|having|has|have|had)$/.test(word.plain)) return `have ${rest}`;
  if (isCopula(word)) return `${/^w/.test(word.plain) && isParticiple(next) ? 'have been' : 'be'} ${rest}`;
  if (word.plain === 'became') return `have become ${rest}`;
  if (isParticiple(word)) {
    if (next && !isPreposition(next)) return `have ${whole}`;
    return `${comparisonsOf(whole)[0]?.year ? 'have been' : 'be'} ${whole}`;
  }
  const verb = baseVerb(word);
  if (verb) return `${verb} ${rest}`.trim();
  const followsRelative = isRelative(words[at - 1]) || isModal(words[at - 1]);
  return followsRelative && !isFiller(word) ? whole : `be ${whole}`;
}
