import { withoutLegalForm } from '#identity';
import { isFiller, isParticiple, singular } from './grammar.js';
import { isJoined, oneOf, type Word } from './tokens.js';

/** Ways to say one thing, whatever the subject matter. Words of one trade do not belong here. */
export const SYNONYMS = [
  'founded, established, incorporated, formed, founding, inception',
  'headquartered, headquarters, based, hq, head office',
  'make, made, maker, manufacture, produce, producer, production, grow, grown, grower',
  'sell, sold, seller, sale',
  'speak, spoken, language',
  'border, neighbor, neighbour',
  'population, inhabitants, residents, people',
  'employees, employ, staff, headcount, workers, people',
  'revenue, turnover',
  'price, cost',
  'born, birth',
  'published, released, publication',
  'member, membership, participation',
  'certified, certification',
  'treatment, treat',
  'weight, weigh',
  'written, write, wrote, author',
  'north, northern',
  'south, southern',
  'east, eastern',
  'west, western',
  'northeast, northeastern',
  'northwest, northwestern',
  'southeast, southeastern',
  'southwest, southwestern',
  'United States, US, USA, U.S.',
  'European Union, EU',
  'United Nations, UN',
  'United Kingdom, UK, U.K., Britain',
].map((group) => group.split(', '));

const PLACE_KINDS = ['country nation state territory', 'city town village'];
const COMPANY_KIND =
  'company business firm startup corporation enterprise organization organisation institution vendor brand group';
const PERSON_KIND = 'person individual author researcher candidate employee';

/**
 * Nouns for what a whole collection is a list of, by family. A record seldom says that it is a country or a book, so
 * these make no condition, while "monarchies" and "banks" do.
 */
const KINDS = [
  ...PLACE_KINDS,
  COMPANY_KIND,
  PERSON_KIND,
  'product tool app application software project library package repository service platform',
  'paper article study publication report document book novel',
  'film movie show',
  'song album',
  'job position role',
  'event conference',
  'game',
  'recipe dish',
  'species animal plant',
];
const KIND_TESTS = KINDS.map(oneOf);
const isAnyKind = oneOf('entity entry item record result match place thing');

/** Which family of broad nouns the word is in, if any. */
export function kindOf(word: Word | undefined): number | undefined {
  const index = word ? KIND_TESTS.findIndex((is) => is({ ...word, plain: singular(word.plain) })) : -1;
  return index < 0 ? undefined : index;
}

export function isBroadNoun(word: Word | undefined): boolean {
  return word !== undefined && (kindOf(word) !== undefined || isAnyKind({ ...word, plain: singular(word.plain) }));
}

/** Whether the words after `at` make it a mere modifier, as in "laptop bag" but not in "island nation". */
export function isModifier(words: Word[], at: number): boolean {
  const next = words[at + 1];
  const isNoun = isJoined(next) && /^\p{Ll}+(?<!ing|ly)$/u.test(next.text) && !isFiller(next) && !isParticiple(next);
  return isNoun && (!isBroadNoun(next) || (isJoined(words[at + 2]) && isBroadNoun(words[at + 2])));
}

export function isPlaceNoun(word: Word | undefined): boolean {
  return (kindOf(word) ?? Infinity) < PLACE_KINDS.length;
}

export function isCompanyNoun(word: Word | undefined): boolean {
  return kindOf(word) === KINDS.indexOf(COMPANY_KIND);
}

/** A narrow noun, such as "physicists", may be people too. */
export function mayBePeople(word: Word | undefined): boolean {
  const kind = kindOf(word);
  return kind === undefined || KINDS[kind] === PERSON_KIND;
}

export function isLegalForm(word: Word | undefined): boolean {
  return word !== undefined && !isFiller(word) && withoutLegalForm(['name', word.plain]).length === 1;
}
