/** The first and last day of a stretch of time, each as its midnight in UTC. */
export type Days = [first: number, last: number];

interface Span {
  days: Days;
  start: number;
  end: number;
}

const DAY_MS = 86_400_000;
const COUNTS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const RECENT = new RegExp(
  String.raw`\bthe (?:last|past) (?:(\d{1,4}|${COUNTS.join('|')}) )?(day|week|month)s?\b(?! of\b)`,
  'i',
);

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = String.raw`(?<month>${MONTHS.join('|')})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const BEFORE_YEAR = [`${DAY}(?: of)? ${MONTH}`, `${MONTH} ${DAY}`, MONTH].map(
  (date) => new RegExp(`\\b${date},? $`, 'i'),
);
const AFTER_YEAR = /^-(?<month>0[1-9]|1[0-2])(?:-(?<day>\d\d))?(?!\d)/;

/** "the last 7 days" or "the past month" in a condition, counted back from today each time it is read. */
export function recencyIn(text: string): Span | undefined {
  const found = RECENT.exec(text);
  if (!found) return undefined;
  const [phrase, written = '1', unit = ''] = found;
  const count = Number(written) || COUNTS.indexOf(written.toLowerCase());
  const today = new Date().setUTCHours(0, 0, 0, 0);
  const first = /month/i.test(unit)
    ? new Date(today).setUTCMonth(new Date(today).getUTCMonth() - count)
    : today - count * (/week/i.test(unit) ? 7 : 1) * DAY_MS;
  return { days: [first, today], start: found.index, end: found.index + phrase.length };
}

/** The date that a year in a text is part of. One with no day stands for its month, and with no month for its year. */
export function dateAround(
  text: string,
  { value: year, start, end }: { value: number; start: number; end: number },
): Span {
  const after = AFTER_YEAR.exec(text.slice(end, end + 8));
  const before = after
    ? null
    : BEFORE_YEAR.map((form) => form.exec(text.slice(Math.max(0, start - 24), start))).find(Boolean);
  const { month: written, day } = (after ?? before)?.groups ?? {};
  const month = written === undefined ? undefined : (Number(written) || MONTHS.indexOf(written.toLowerCase()) + 1) - 1;
  const first = Date.UTC(year, month ?? 0, Number(day ?? 1));
  return {
    days: [first, day ? first : Date.UTC(year, (month ?? 11) + 1, 0)],
    start: start - (before?.[0].length ?? 0),
    end: end + (after?.[0].length ?? 0),
  };
}

/** Undefined if the date is too vague to tell. */
export function liesWithin([first, last]: Days, [from, to]: Days): boolean | undefined {
  if (last < from || first > to) return false;
  // What has happened in the present month has happened by today.
  return first >= from ? true : undefined;
}
