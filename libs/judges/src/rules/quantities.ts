export interface Unit {
  dimension: string;
  /** How many of the dimension's base unit one of these is. */
  size: number;
}

export interface Quantity {
  /** With its scale word applied: "1.5 million" is 1500000. */
  value: number;
  unit: Unit | undefined;
  /** Written as a year could be: three or four bare digits. */
  bare: boolean;
  start: number;
  end: number;
}

const SCALES = new Map(
  Object.entries({
    hundred: 100,
    thousand: 1e3,
    k: 1e3,
    million: 1e6,
    mn: 1e6,
    m: 1e6,
    billion: 1e9,
    bn: 1e9,
    b: 1e9,
    trillion: 1e12,
  }),
);

const UNITS = (
  [
    ['%|percent|per cent', 'percent', 1],
    ['\\$|us\\$|usd|(?:us )?dollars?', 'dollars', 1],
    ['€|eur|euros?', 'euros', 1],
    ['£|gbp', 'sterling', 1],
    ['(?:sq\\.?|square) (?:km|kilomet(?:er|re)s?)|km2|km²', 'area', 1e6],
    ['(?:sq\\.?|square) (?:mi|miles?)', 'area', 2_589_988],
    ['(?:sq\\.?|square) (?:m|met(?:er|re)s?)|m2|m²', 'area', 1],
    ['(?:sq\\.?|square) (?:ft|feet)', 'area', 0.092903],
    ['ha|hectares?', 'area', 1e4],
    ['acres?', 'area', 4046.86],
    ['km|kilomet(?:er|re)s?', 'length', 1000],
    ['mi|miles?', 'length', 1609.344],
    ['m|met(?:er|re)s?', 'length', 1],
    ['cm', 'length', 0.01],
    ['ft|feet', 'length', 0.3048],
    ['tonnes?', 'weight', 1000],
    ['kg|kilograms?', 'weight', 1],
    ['g|grams?', 'weight', 0.001],
    ['lbs?', 'weight', 0.453592],
    ['mb', 'data', 1],
    ['gb', 'data', 1000],
    ['tb', 'data', 1e6],
    ['years?', 'time', 525_960],
    ['months?', 'time', 43_830],
    ['days?', 'time', 1440],
    ['hours?', 'time', 60],
    ['min|minutes?', 'time', 1],
  ] as const
).map(([names, dimension, size]) => ({ pattern: new RegExp(`^ ?(?:${names})(?![\\p{L}\\d])`, 'iu'), dimension, size }));

const SMALL_NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const NUMBER = new RegExp(
  String.raw`(?<![\p{L}\d.])(?<minus>(?<![\d%)])[-−])?(?<currency>US\$|[$€£]|(?:USD|EUR|GBP) ?)?` +
    String.raw`(?<digits>\d{1,3}(?:,\d{3}){1,6}(?:\.\d{1,9})?|\d{1,18}(?:\.\d{1,9})?|` +
    String.raw`(?:${SMALL_NUMBERS.join('|')})\b|a(?= (?:hundred|thousand|[mb]illion|trillion)))` +
    String.raw`(?<scale> ?(?:hundred|thousand|[mb]illion|trillion|[mb]n)\b|[kmb]\b)?`,
  'giu',
);
const SPEAKS_OF_LENGTH = /\b(?:tall|high|long|deep|wide|elevation|altitude|height|length|depth)/i;

export function unitAt(text: string): (Unit & { length: number }) | undefined {
  for (const { pattern, dimension, size } of UNITS) {
    const length = pattern.exec(text)?.[0].length;
    if (length) return { dimension, size, length };
  }
  return undefined;
}

export function quantitiesOf(text: string): Quantity[] {
  return [...text.matchAll(NUMBER)].map(({ 0: found, index: start, groups = {} }) => {
    const { minus, currency, digits = '', scale: suffix = '' } = groups;
    // "300m" is a height in "taller than 300m" and a count in "over 300m users".
    const scale = suffix === 'm' && !currency && SPEAKS_OF_LENGTH.test(text) ? '' : suffix;
    const end = start + found.length - (suffix.length - scale.length);
    const after = unitAt(text.slice(end, end + 30));
    const unit = currency ? unitAt(currency) : after;
    const value = amountOf(digits) * (SCALES.get(scale.trim().toLowerCase()) ?? 1) * (minus ? -1 : 1);
    return {
      // Binary fractions would make 2.254 billion a hair short of itself.
      value: Number(value.toPrecision(15)),
      unit,
      bare: /^\d{3,4}$/.test(found) && !unit,
      start,
      end: end + (after && after.dimension === unit?.dimension ? after.length : 0),
    };
  });
}

function amountOf(digits: string): number {
  if (/^\d/.test(digits)) return Number(digits.replaceAll(',', ''));
  return /^a$/i.test(digits) ? 1 : SMALL_NUMBERS.indexOf(digits.toLowerCase());
}
