import { isArticle, isFiller } from './grammar.js';
import { polarityOf } from './labels.js';
import { isCompassPoint, placeNamedBy, type Rank, rankOfPlace, WHOLES } from './places.js';
import type { PlaceTest } from './requirement.js';
import { decided, quoted, type Ruling, undecided } from './ruling.js';
import { stanceAt } from './stance.js';
import type { FieldLine, Reading, Sentence } from './statements.js';
import { type Hit, hitsOf, type Term, termsOf } from './terms.js';
import { formOf, isJoined, oneOf, textOf, tokenize, type Word } from './tokens.js';
import { attachesToTopic, describesTopic } from './topic.js';

const PLACE_LABELS = 'location address headquarters hq based continent region country state province city town';
const PLACE_VERBS = 'headquartered headquarters based located situated lives lies';
const isPlaceLabel = formOf(PLACE_LABELS);
const isPlaceVerb = oneOf(PLACE_VERBS);
const isSeat = formOf('headquarters hq based');
const isNearby = oneOf('near between bordering borders off from beyond outside adjacent opposite');
const PLACE_TERMS = termsOf(tokenize(`${PLACE_LABELS} ${PLACE_VERBS}`));

/** Where a field or a sentence says the subject is. */
interface Whereabouts {
  evidence: FieldLine | Sentence;
  words: Word[];
  seat: boolean;
}

export function checkPlace(test: PlaceTest, reading: Reading): Ruling {
  const { terms, adjective } = test;
  const { fields, sentences } = reading.about([...PLACE_TERMS, ...terms, ...(adjective ? [adjective] : [])], {
    opening: true,
  });
  const labelled = inFields(fields);
  // A record's own location outranks what its prose says in passing.
  const all = [...labelled, ...sentences.filter(({ deep }) => !deep || labelled.length === 0).flatMap(inSentence)];
  const seats = all.filter(({ seat }) => seat);
  const places = test.seat && seats.length > 0 ? seats : all;

  const inside = places.find(({ words }) => terms.length > 0 && terms.every((term) => names(widened(words), term)));
  if (inside) {
    const { evidence, words } = inside;
    const at = evidence.words.findIndex((word) => word === words[0]);
    const stance = stanceAt(evidence.words, { from: at, to: evidence.words.length }, 'clause');
    if (stance === 'asserted')
      return decided(true, evidence, `places it in ${quoted(terms)}`, textOf(evidence.text, words));
    if (stance === 'denied') return decided(false, evidence, `denies that it is in ${quoted(terms)}`);
  }
  const called =
    fields.find((field) => adjective && isJust(adjective, field)) ??
    sentences.find((sentence) => callsItLocal(sentence, terms));
  if (called) return { ...decided(true, called, `describes it as from ${quoted(terms)}`), loose: true };

  const elsewhere = inside ? undefined : places.find((place) => rulesOut(place, terms));
  return elsewhere
    ? {
        ...decided(
          false,
          elsewhere.evidence,
          `places it elsewhere than ${quoted(terms)}`,
          textOf(elsewhere.evidence.text, elsewhere.words),
        ),
        loose: true,
      }
    : undecided(`Nothing says whether it is in ${quoted(terms)}.`);
}

/**
 * The rules know little geography, so "Lyon" cannot rule out France, nor "Lyon, France" Europe. Only a place of the same
 * rank can: another country, another continent, or another city where a label says that it is one.
 */
function rulesOut({ evidence, words }: Whereabouts, terms: Term[]): boolean {
  const at = evidence.words.findIndex((word) => word === words[0]);
  if (at < 0 || stanceAt(evidence.words, { from: at, to: at }, 'clause') !== 'asserted') return false;
  const isCity = 'label' in evidence && /\b(?:city|town)$/i.test(evidence.label);
  const named = termsOf(widened(words)).filter((name) => name.proper && (isCity || rankOf(name) !== 'local'));
  return terms.length > 0 && terms.every((term) => named.some((name) => rankOf(name) === rankOf(term)));
}

/** "Austin, Texas" with "United States" added. An address that names its country needs no guess. */
function widened(words: Word[]): Word[] {
  const named = termsOf(words);
  if (named.some((name) => rankOf(name) === 'country')) return words;
  return [...words, ...tokenize(named.map(({ text }) => `, ${WHOLES.get(text) ?? ''}`).join(''))];
}

function rankOf({ forms }: Term): Rank {
  return forms.map(({ text }) => rankOfPlace(text)).find((rank) => rank !== 'local') ?? 'local';
}

function inFields(fields: FieldLine[]): Whereabouts[] {
  const seen = new Set<string>();
  return fields.flatMap((field) => {
    const at = field.path.findIndex(
      (part) =>
        part.some(isPlaceLabel) &&
        part.every((word) => isPlaceLabel(word) || isFiller(word) || /^(?:name|office)$/.test(word.plain)),
    );
    const part = field.path[at];
    if (!part || part.some(({ plain }) => plain === 'name') || at > 1 || polarityOf(field.text) !== 'yes') return [];
    // Of "Location > mainland" and "Location > overseas", the first is where the subject is.
    const parent = field.label.split(' > ', at + 1).join(' > ');
    const outlying = seen.has(parent) && !field.path.at(-1)?.some(isPlaceLabel);
    seen.add(parent);
    return outlying ? [] : [{ evidence: field, words: withoutSurroundings(field.words), seat: part.some(isSeat) }];
  });
}

/** "Western Africa, north of Ghana" is not in Ghana. */
function withoutSurroundings(words: Word[]): Word[] {
  const end = words.findIndex(
    (word, index) => word.clause > 0 || isNearby(word) || (isCompassPoint(word) && words[index + 1]?.plain === 'of'),
  );
  return end < 0 ? words : words.slice(0, end);
}

function inSentence(sentence: Sentence): Whereabouts[] {
  const { words, own, topic } = sentence;
  return words.flatMap((word, index) => {
    if (!/^(?:in|at)$/.test(word.plain) || !own[index]) return [];
    const verb = /^(?:is|are)$/.test(words[index - 1]?.plain ?? '') && isSeat(words[index - 2]) ? index - 2 : index - 1;
    const placed = isPlaceVerb(words[verb]) && words[verb]?.gap !== '-' && attachesToTopic(words, verb, topic);
    if (!placed && !describesTopic(words, index, topic)) return [];
    if (!placed && /ed$/.test(words[verb]?.plain ?? '')) return [];
    const address = addressAt(words.slice(index + 1, topic.from > index ? topic.from : undefined));
    return address.length > 0 ? [{ evidence: sentence, words: address, seat: placed && isSeat(words[verb]) }] : [];
  });
}

/** The names that follow "in": "Newcastle upon Tyne, the United Kingdom". */
function addressAt(words: Word[]): Word[] {
  const end = words.findIndex((word, index) => {
    // The capital of "d'Azur" comes after its particle.
    if (/^(?:\p{Ll}['’])?\p{Lu}/u.test(word.text) || isCompassPoint(word) || word.gap === '-') return false;
    const links =
      isArticle(word) ||
      word.plain === 'of' ||
      (word.text.length <= 4 && !/^(?:and|with|for|to|by|as|near|but|or)$/.test(word.plain));
    return !(links && words.slice(index + 1, index + 3).some(({ capital }) => capital));
  });
  return end < 0 ? words : words.slice(0, end);
}

function names(words: Word[], term: Term): boolean {
  // "New Mexico" is not Mexico, though "Western Africa" is Africa.
  const isWhole = ({ from }: Hit) => !(isJoined(words[from]) && words[from - 1]?.plain === 'new');
  return hitsOf(term, words).some(isWhole);
}

/** "Nationality: Italian". */
function isJust(adjective: Term, { words, path }: FieldLine): boolean {
  return path.length === 1 && hitsOf(adjective, words).some(({ from, to }) => to - from + 1 === words.length);
}

/** "Acme is an Italian bakery", "Acme is a Turin-based bakery". */
function callsItLocal({ words, topic, own }: Sentence, terms: Term[]): boolean {
  return words.some((word, at) => {
    if (!word.capital || !own[at] || !describesTopic(words, at, topic)) return false;
    const end = words.findIndex((later, index) => index > at && !(later.capital && isJoined(later)));
    const name = words.slice(at, end < 0 ? undefined : end);
    const based = words[end]?.plain === 'based';
    const place = based ? name : tokenize(words[end]?.gap === '-' ? '' : (placeNamedBy(name) ?? ''));
    const asserted = stanceAt(words, { from: at, to: at }, 'clause') === 'asserted';
    return asserted && !words[at - 1]?.capital && terms.length > 0 && terms.every((term) => names(place, term));
  });
}
