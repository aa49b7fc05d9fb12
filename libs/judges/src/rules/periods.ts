import type { Comparison } from './comparisons.js';

const OLDEST = 1500;
const MOST_DECADES = 12;
const MOST_YEARS = 30;

/** The years, decades and centuries that a text speaks of, each as its first and last year. */
export function periodsIn(text: string): [number, number][] {
  const found = text.matchAll(/\b(?:(1\d{3}|20\d\d)('?s)?|(\d\d)(?:st|nd|rd|th)[ -]century)\b/gi);
  return [...found].map(([, year, decade, century]) =>
    century
      ? [Number(century) * 100 - 100, Number(century) * 100 - 1]
      : [Number(year), Number(year) + (decade ? 9 : 0)],
  );
}

/** A span of years cut up as lists are titled: "in the 19th century", "in the 1890s", "in 1899". */
export function slicesOf({ holds }: Pick<Comparison, 'holds'>): string[] {
  const now = new Date().getFullYear();
  const years = Array.from({ length: now - OLDEST + 1 }, (_, age) => now - age).filter((year) => holds(year));
  const starts = (size: number) => [...new Set(years.map((year) => year - (year % size)))];
  const isWhole = (start: number) => holds(start + 1) && holds(Math.min(start + 99, now));
  const [century] = starts(100).filter(isWhole);
  return [
    ...(century === undefined ? [] : [`in the ${century / 100 + 1}${century === 2000 ? 'st' : 'th'} century`]),
    ...starts(10)
      .slice(0, years.length > 3 ? MOST_DECADES : 0)
      .map((decade) => `in the ${decade}s`),
    ...(years.length <= MOST_YEARS ? spread(years).map((year) => `in ${year}`) : []),
  ];
}

/** Every third first, so that a run does not take one empty end of the span for the whole. */
function spread(years: number[]): number[] {
  return [0, 1, 2].flatMap((turn) => years.filter((year) => year % 3 === turn));
}
