import { CronExpressionParser } from 'cron-parser';
import { instantOf, wallClock } from './time-zone.js';

/** More than any change of clocks. */
const LOOK_BACK_MS = 2 * 3_600_000;
const DAY_MINUTES = 24 * 60;

/** The next times at which a schedule is due. The same slots come out whenever, and however often, this is asked. */
export function nextSlots({ cron, timezone }: { cron: string; timezone: string }, after: Date, count: number): Date[] {
  const hourly = CronExpressionParser.parse(cron).fields.hour.values.length === 24;
  // What runs all day runs in both of a repeated hour. A named hour is read off the wall clock, which has no gaps or
  // repeats: given the zone, cron-parser skips or doubles a slot when it starts from within the changed hour.
  const times = hourly
    ? CronExpressionParser.parse(cron, { tz: timezone, currentDate: after })
    : CronExpressionParser.parse(cron, {
        tz: 'UTC',
        currentDate: new Date(wallClock(after.getTime(), timezone) - LOOK_BACK_MS),
      });
  const slots: Date[] = [];
  while (slots.length < count) {
    const time = times.next().getTime();
    const slot = new Date(hourly ? time : instantOf(time, timezone));
    if (slot > (slots.at(-1) ?? after)) slots.push(slot);
  }
  return slots;
}

/** The least time between two slots, on the wall clock. */
export function shortestGapMinutes(cron: string): number {
  const { hour, minute } = CronExpressionParser.parse(cron).fields;
  const times = hour.values.flatMap((hours) => minute.values.map((minutes) => hours * 60 + minutes));
  const [, , ...days] = cron.split(' ');
  const dates = CronExpressionParser.parse(`0 0 ${days.join(' ')}`, { tz: 'UTC' })
    .take(60)
    .map((date) => date.getTime() / 60_000);
  if (dates.length === 0) throw new Error('no such day ever comes');
  const gaps = (values: number[]) => values.slice(1).map((value, index) => value - (values[index] ?? 0));
  const overnight = Math.min(...gaps(dates), 366 * DAY_MINUTES) - (Math.max(...times) - Math.min(...times));
  return Math.min(...gaps(times), overnight);
}
