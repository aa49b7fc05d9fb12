import { singular } from './grammar.js';
import { fold, oneOf, type Word } from './words.js';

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
  'treatment, treat, therapy',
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

/**
 * Nouns for what a whole collection is a list of, by family. A record seldom says that it is a country or a book, so
 * these make no condition, while "monarchies" and "banks" do.
 */
const KINDS = [
  'country nation state territory',
  'city town village',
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

export const isLegalForm = oneOf(
  'inc incorporated corp corporation co company ltd limited llc plc gmbh ag sa ab nv bv',
);

export const isCompassPoint = oneOf(`
  north south east west northeast northwest southeast southwest central northern southern eastern western northeastern
  northwestern southeastern southwestern middle`);

const PLACES = new Map(regionNames().map((name) => [fold(name), name]));
const IRREGULAR_ADJECTIVES = new Map(
  Object.entries({
    british: 'United Kingdom',
    danish: 'Denmark',
    dutch: 'Netherlands',
    finnish: 'Finland',
    french: 'France',
    greek: 'Greece',
    irish: 'Ireland',
    norwegian: 'Norway',
    polish: 'Poland',
    portuguese: 'Portugal',
    spanish: 'Spain',
    swiss: 'Switzerland',
    thai: 'Thailand',
    turkish: 'Turkey',
    american: 'United States',
    uk: 'UK',
    usa: 'USA',
    'middle eastern': 'Middle East',
  }),
);

/** Continents, their parts and countries, from the runtime's own locale data. */
function regionNames(): string[] {
  const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  const letters = Array.from({ length: 26 }, (_, index) => String.fromCharCode(65 + index));
  const countries = letters.flatMap((first) => letters.map((second) => first + second));
  const areas = Array.from({ length: 420 }, (_, code) => String(code).padStart(3, '0')).slice(2);
  return [...countries, ...areas].flatMap((code) => names.of(code) ?? []);
}

/** The place that "African", "south american", "Swiss" or "Caribbean" refers to. */
export function placeOf(adjective: string): string | undefined {
  if (adjective === 'US') return adjective;
  const plain = fold(adjective);
  const roots = ['n', 'an', 'ian', 'ese', 'ish', 'i', 'ic']
    .filter((suffix) => plain.endsWith(suffix))
    .map((suffix) => plain.slice(0, -suffix.length));
  const spellings = [plain, ...roots].flatMap((root) => ['', 'a', 'e', 'o', 'y', 'en'].map((end) => root + end));
  return IRREGULAR_ADJECTIVES.get(plain) ?? spellings.map((name) => PLACES.get(name)).find(Boolean);
}
