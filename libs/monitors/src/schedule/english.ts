import { Misreading } from './misreading.js';

const NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const ORDINALS = ['first', 'second', 'third', 'fourth'];
/** A month is no number of days, and its odd size here keeps "every 30 days" from passing for one. */
const UNIT_MINUTES = { min: 1, h: 60, d: 1440, w: 10_080, month: 43_829.1 };
const { d: DAY, w: WEEK, month: MONTH } = UNIT_MINUTES;

const DAY_NAME = String.raw`(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:days?)?`;
const UNIT = String.raw`(min(?:ute)?|h(?:ou)?r|h|day|week|month)s?`;
const TIME = String.raw`(?:\d\d?(?:[:.]\d\d)? ?[ap]m|\d\d?:\d\d|(?:12 )?(?:noon|midday|midnight))`;
const OF_MONTH = String.raw`of (?:the|every|each) month`;

/** The text that is still to be understood. Each rule takes out what it has read. */
class Words {
  constructor(public rest: string) {}

  take(pattern: string): string[] | null {
    const wholeWords = new RegExp(String.raw`(?<!\S)(?:${pattern})(?!\S)`);
    const found = wholeWords.exec(this.rest);
    // The mark keeps the words on either side from being read as neighbours.
    this.rest = this.rest.replace(wholeWords, '|');
    return found && [...found];
  }

  takeAll(pattern: string): string[][] {
    const found = this.take(pattern);
    return found ? [found, ...this.takeAll(pattern)] : [];
  }
}

/** The cron expression that says exactly what the text says. Every word must be accounted for. */
export function cronOfEnglish(text: string): string {
  const words = new Words(normalised(text));
  checkOneRule(words.rest);
  const times = readTimes(words);
  const { monthDays, weekdays, implied, count = 1 } = readDays(words);
  const { period = implied, timesADay, days = count } = readPeriod(words);

  const [unread] = words.rest.split(' ').filter((word) => !/^(?:\||every|each|on|at|the|and|run|of|)$/.test(word));
  if (unread && /^\d\d?$/.test(unread) && words.rest.includes(`at ${unread}`))
    throw new Misreading(`"at ${unread}" needs AM or PM, or minutes on the 24-hour clock`);
  if (unread) throw new Misreading(`"${unread}" was not understood`);
  if (period === undefined) throw new Misreading('it does not say how often');
  if (days > 1 && !implied) throw new Misreading('it does not say on which days');
  if (days !== count || (period > DAY && period !== (implied ?? period)) || (period === DAY && implied === MONTH))
    throw new Misreading('its days do not go with how often it runs');
  if (timesADay && times.length > 0 && times.length !== timesADay)
    throw new Misreading(`it names ${times.length} of its ${timesADay} times`);
  if (period < DAY && !timesADay && times.length > 0)
    throw new Misreading('it gives both an interval and a time of day');

  const clock = period < DAY && times.length === 0 ? intervalFields(period) : timeFields(times);
  if (period > DAY && period !== WEEK && period !== MONTH)
    throw new Misreading('only daily, weekly and monthly cycles keep their spacing on a calendar');
  const [firstOfMonth, monday] = [period === MONTH && !implied, period === WEEK && !implied];
  return `${clock} ${firstOfMonth ? 1 : (monthDays ?? '*')} * ${monday ? 1 : (weekdays ?? '*')}`;
}

function normalised(text: string): string {
  return text
    .toLowerCase()
    .replace(/([ap])\.m\b\.?/g, '$1m')
    .replace(/[,&]|\.$/g, ' ')
    .replace(/[a-z]+/g, (word) => (NUMBERS.includes(word) ? String(NUMBERS.indexOf(word)) : word))
    .replace(/\s+/g, ' ')
    .replace('everyday', 'every day')
    .trim();
}

/** One cron expression gives every day the same times. */
function checkOneRule(text: string): void {
  const parts = text.matchAll(
    new RegExp(String.raw`\b(?:(${TIME})|${DAY_NAME}|(?:week|work)(?:day|end)s?|\d+(?:st|nd|rd|th))\b`, 'g'),
  );
  const order = [...parts].map(([, time]) => (time ? 't' : 'd')).join('');
  if (/dt+d|td+t/.test(order) || /\b(?:daily|hourly|every day|hours?|minutes?) and\b/.test(text))
    throw new Misreading('it holds two schedules. Make a monitor for each');
  if (/\d(?:st|nd|rd|th) last/.test(text))
    throw new Misreading('days cannot be counted back from the end of the month');
}

/** As minutes since midnight. */
function readTimes(words: Words): number[] {
  const written = words.takeAll(TIME).map(([text = '']) => text);
  const doubtful =
    written.some((text) => text.endsWith('m')) && written.find((text) => /^(?:[1-9]|1[0-2]):\d\d$/.test(text));
  if (doubtful) throw new Misreading(`"${doubtful}" needs its own AM or PM`);
  const times = written.map((text) => {
    if (/noon|mid/.test(text)) return text.endsWith('midnight') ? 0 : 720;
    const [, hours = '', minutes = '0', half] = /(\d+)(?:[:.](\d\d))? ?([ap])?/.exec(text) ?? [];
    const [hour, minute] = [Number(hours), Number(minutes)];
    if (minute > 59 || (half ? hour < 1 || hour > 12 : hour > 23)) throw new Misreading(`there is no time "${text}"`);
    return (half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour) * 60 + minute;
  });
  return ascending(times);
}

/** `implied` is the period that naming these days implies, and `count` how many there are in it. */
function readDays(words: Words): { monthDays?: string; weekdays?: string; implied?: number; count?: number } {
  const [, nth = '', day] = words.take(`(${ORDINALS.join('|')}|last) (${DAY_NAME}) ${OF_MONTH}`) ?? [];
  if (day) return { weekdays: dayOf(day) + (nth === 'last' ? 'L' : `#${ORDINALS.indexOf(nth) + 1}`), implied: MONTH };

  const ofMonth = words.take(OF_MONTH) ?? /\bmonth/.exec(words.rest);
  const dates = ofMonth ? words.takeAll(String.raw`(?:(\d\d?)(?:st|nd|rd|th)|(first|last))(?: day)?`) : [];
  if (dates.length > 0) {
    const numbers = ascending(dates.flatMap(([, date, word]) => (word === 'last' ? [] : Number(date ?? 1))));
    if (numbers.some((date) => date < 1 || date > 28))
      throw new Misreading('not every month has that day. Give one up to the 28th, or "the last day of the month"');
    const last = dates.some(([, , word]) => word === 'last') ? ['L'] : [];
    return { monthDays: [...numbers, ...last].join(), implied: MONTH, count: numbers.length + last.length };
  }
  if (ofMonth?.[0]?.startsWith('of')) throw new Misreading('it does not say which day of the month');

  const weekdays = [
    ...words.takeAll('(?:week ?|business |working |work ?)days?').map(() => '1-5'),
    ...words.takeAll('weekends?(?: days?)?').map(() => '0,6'),
    ...words.takeAll(`(${DAY_NAME})(?: to | through | thru | ?[-–] ?)(${DAY_NAME})`).map(([, from = '', to = '']) => {
      const [first, last] = [dayOf(from), dayOf(to)];
      return first <= last ? `${first}-${last}` : `${first}-6,0-${last}`;
    }),
    ...words.takeAll(DAY_NAME).map(([name = '']) => dayOf(name)),
  ];
  const field = [...new Set(weekdays)].join();
  const count = field.split(',').reduce((sum, span) => sum + 1 + Number(span.at(-1)) - Number(span[0]), 0);
  return field ? { weekdays: field, implied: WEEK, count } : {};
}

/** In minutes. */
function readPeriod(words: Words): { period?: number; timesADay?: number; days?: number } {
  const adverbs = 'hourly|daily|weekly|monthly';
  const [, often, unit, adverb] =
    words.take(String.raw`(once|twice|thrice|\d+ ?(?:times|x)) (?:(?:an?|per|each|every) ${UNIT}|(${adverbs}))`) ?? [];
  if (often) {
    const count = ['once', 'twice', 'thrice'].indexOf(often) + 1 || Number.parseInt(often);
    const whole = minutesIn(unit ?? adverb ?? '');
    if (count < 1) throw new Misreading('it would never run');
    if (whole > DAY) return { period: whole, days: count };
    return { period: whole / count, timesADay: whole === DAY ? count : undefined };
  }
  if (words.take('(?:every|each) half(?: an |[ -])hour|half[ -]hourly')) return { period: 30 };
  const [, count = '1', plain, bare] =
    words.take(String.raw`(?:every|each) (?:(\d+|other) ?)?${UNIT}|(${adverbs})`) ?? [];
  const named = plain ?? bare;
  return named ? { period: minutesIn(named) * (count === 'other' ? 2 : Number(count)) } : {};
}

/** Cron's steps start afresh each hour and each day, so only a period that divides one of those is kept to. */
function intervalFields(minutes: number): string {
  const step = (size: number) => (size === 1 ? '*' : `*/${size}`);
  if (Number.isInteger(minutes) && minutes < 60 && 60 % minutes === 0) return `${step(minutes)} *`;
  if (minutes % 60 === 0 && DAY % minutes === 0) return `0 ${step(minutes / 60)}`;
  throw new Misreading('its interval does not divide an hour or a day evenly, so the gaps between runs would vary');
}

function timeFields(given: number[]): string {
  const times = given.length > 0 ? given : [0];
  const [minutes, hours] = [
    ascending(times.map((time) => time % 60)),
    ascending(times.map((time) => Math.floor(time / 60))),
  ];
  if (minutes.length * hours.length > times.length)
    throw new Misreading('its times must all be the same number of minutes past the hour');
  return `${minutes.join()} ${hours.join()}`;
}

function minutesIn(unit: string): number {
  return Object.entries(UNIT_MINUTES).find(([start]) => unit.startsWith(start))?.[1] ?? NaN;
}

function dayOf(name: string): string {
  return String(DAYS.indexOf(name.slice(0, 3)));
}

function ascending(numbers: number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}
