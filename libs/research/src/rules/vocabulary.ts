import { withoutLegalForm } from '../identity/legal-form.js';
import { isFiller, singular } from './grammar.js';
import { oneOf, type Word } from './tokens.js';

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
  'power, energy, electricity',
  'north, northern',
  'south, southern',
  'east, eastern',
  'west, western',
  'northeast, northeastern',
  'northwest, northwestern',
  'southeast, southeastern',
  'southwest, southwestern',
  'United States, US, USA, U.S.',
  'United Kingdom, UK, U.K., Britain',
].map((group) => group.split(', '));

const PLACE_KINDS = ['country nation state territory', 'city town village'];

/**
 * Nouns for what a whole collection is a list of, by family. A record seldom says that it is a country or a book, so
 * these make no condition, while "monarchies" and "banks" do.
 */
const KINDS = [
  ...PLACE_KINDS,
  'company business firm startup corporation enterprise organization organisation institution vendor brand group',
  'person individual author researcher candidate employee',
  'product tool app application software project library package repository service platform',
  'paper article study publication report document book novel',
  'film movie show',
  'song album',
  'job position role',
  'event conference',
  'game',
  'recipe dish',
  'species animal plant',
].map(oneOf);
const isAnyKind = oneOf('entity entry item record result match place thing');

/** Which family of broad nouns the word is in, if any. */
export function kindOf(word: Word | undefined): number | undefined {
  const index = word ? KINDS.findIndex((is) => is({ ...word, plain: singular(word.plain) })) : -1;
  return index < 0 ? undefined : index;
}

export function isBroadNoun(word: Word | undefined): boolean {
  return word !== undefined && (kindOf(word) !== undefined || isAnyKind({ ...word, plain: singular(word.plain) }));
}

export function isPlaceNoun(word: Word | undefined): boolean {
  return (kindOf(word) ?? Infinity) < PLACE_KINDS.length;
}

export function isLegalForm(word: Word | undefined): boolean {
  return word !== undefined && !isFiller(word) && withoutLegalForm(['name', word.plain]).length === 1;
}
