import { fold } from '#evidence';
import { oneOf, type Word } from './tokens.js';

export const isCompassPoint = oneOf(`
  north south east west northeast northwest southeast southwest central northern southern eastern western northeastern
  northwestern southeastern southwestern middle`);

export type Rank = 'region' | 'country' | 'local';

const LETTERS = Array.from({ length: 26 }, (_, index) => String.fromCharCode(65 + index));
const COUNTRIES = namesFor(LETTERS.flatMap((first) => LETTERS.map((second) => first + second)));
/** Continents and their parts have the United Nations' numeric codes, which countries have too. */
const NUMBERED = namesFor(Array.from({ length: 420 }, (_, code) => String(code).padStart(3, '0')).slice(2));
const PLACES = new Map([...COUNTRIES, ...NUMBERED, ['middle east', 'Middle East']]);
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

/** Addresses often stop at these, and leave the larger place unsaid. */
const PARTS = {
  Asia: 'Middle East',
  'North America': 'Caribbean, Central America',
  'United Kingdom': 'England, Scotland, Wales, Northern Ireland',
  'United States': `Alabama, Alaska, Arizona, Arkansas, California, Colorado, Connecticut, Delaware, Florida, Hawaii,
    Idaho, Illinois, Indiana, Iowa, Kansas, Kentucky, Louisiana, Maine, Maryland, Massachusetts, Michigan, Minnesota,
    Mississippi, Missouri, Montana, Nebraska, Nevada, New Hampshire, New Jersey, New Mexico, New York, North Carolina,
    North Dakota, Ohio, Oklahoma, Oregon, Pennsylvania, Rhode Island, South Carolina, South Dakota, Tennessee, Texas,
    Utah, Vermont, Virginia, Washington, West Virginia, Wisconsin, Wyoming`,
};
export const WHOLES = new Map(
  Object.entries(PARTS).flatMap(([whole, parts]) => parts.split(/,\s+/).map((part) => [part, whole] as const)),
);

/** Place names by their folded form, from the runtime's own locale data. */
function namesFor(codes: string[]): Map<string, string> {
  const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  return new Map(codes.flatMap((code) => names.of(code) ?? []).map((name) => [fold(name), name]));
}

export function rankOfPlace(name: string): Rank {
  const plain = fold(name);
  if (COUNTRIES.has(plain)) return 'country';
  const [, within = ''] = /^(?:north|south|east|west|central)\w{0,7} (.+)$/.exec(plain) ?? [];
  return PLACES.has(plain) ? 'region' : within ? rankOfPlace(within) : 'local';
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

/** "Swiss" gives "Switzerland" and "West African" gives "West Africa". */
export function placeNamedBy(words: Word[]): string | undefined {
  const [first, ...rest] = words;
  const whole = placeOf(words.map(({ text }) => text).join(' '));
  if (whole !== undefined || !first || !isCompassPoint(first)) return whole;
  const part = placeNamedBy(rest);
  return part && `${first.text} ${part}`;
}
