import { InvalidInputError, messageOf } from '#contract';
import { cronOfEnglish } from './english.js';
import { Misreading } from './misreading.js';
import { shortestGapMinutes } from './slots.js';
import { zoneNamed } from './time-zone.js';

export interface Schedule {
  cron: string;
  timezone: string;
}

const EXAMPLES =
  'Write it like "every 6 hours", "twice per day", "daily at noon", "every weekday at 08:30", ' +
  '"every Monday at 9 AM EST", "on the 1st of every month", or as five cron fields, such as "0 9 * * 1"';
const ZONE_EXAMPLE = 'Give an IANA name, such as Europe/Amsterdam';
const MACROS = /^@(hourly|daily|weekly|monthly|yearly|annually)$/i;
const MACRO_FIELDS: Record<string, string> = { h: '0 * * * *', d: '0 0 * * *', w: '0 0 * * 0', m: '0 0 1 * *' };

/** A zone at the end of the text, as in "9 AM EST", "(Europe/Paris)" or "in Eastern Time". */
const LAST_WORD = /\s+(?:in\s+)?\(?([a-z][\w/+:-]*?)(?:\s+(?:standard\s+|daylight\s+)?time)?\)?\.?$/i;

/** Reads cron or English. `usualZone` is for a schedule with no zone in its text or in `timezone`. */
export function readSchedule(
  { schedule, timezone }: { schedule: string; timezone?: string },
  { minIntervalMs, usualZone = 'UTC' }: { minIntervalMs: number; usualZone?: string },
): Schedule {
  const refuse = (field: string, cause: string) => InvalidInputError.at(['body', field], cause);
  const given = timezone === undefined ? undefined : zoneNamed(timezone);
  if (given === null)
    throw refuse('timezone', `"${timezone ?? ''}" is unknown or has several meanings. ${ZONE_EXAMPLE}`);
  const text = schedule.trim().replace(/\s+/g, ' ');
  const last = LAST_WORD.exec(text);
  const written = zoneNamed(last?.[1] ?? '');
  if (written && given && !keepSameTime(written, given))
    throw refuse('timezone', `is ${given}, but the schedule says ${written}. Give the zone once`);

  const { cron, gapMinutes } = understood(written ? text.slice(0, last?.index) : text, (cause) =>
    refuse('schedule', `${cause}. ${EXAMPLES}`),
  );
  if (gapMinutes * 60_000 < minIntervalMs) {
    const least = `MUSTER_MONITOR_MIN_INTERVAL_SECONDS allows no less than ${minIntervalMs / 60_000}`;
    throw refuse('schedule', `its runs would be as little as ${gapMinutes} min apart, and ${least}`);
  }
  return { cron, timezone: given ?? written ?? usualZone };
}

function understood(text: string, refusal: (cause: string) => Error): { cron: string; gapMinutes: number } {
  try {
    const cron = asCron(text) ?? cronOfEnglish(text);
    return { cron, gapMinutes: shortestGapMinutes(cron) };
  } catch (error) {
    throw refusal(
      error instanceof Misreading ? error.message : `it is not a valid cron expression (${messageOf(error)})`,
    );
  }
}

function asCron(text: string): string | null {
  const macro = MACROS.exec(text)?.[1]?.toLowerCase();
  if (macro) return MACRO_FIELDS[macro.charAt(0)] ?? '0 0 1 1 *';
  if (!/^[\d*,/-]+ [\d*,/-]+(?: |$)/.test(text)) return null;
  // cron-parser fills in missing fields, reads a sixth as seconds, and picks a random value for H.
  if (text.split(' ').length !== 5)
    throw new Misreading('cron takes five fields: minute, hour, day, month and weekday');
  if (/\bH/i.test(text)) throw new Misreading('H is not supported in cron');
  return text;
}

/** As CET and Europe/Amsterdam do. */
function keepSameTime(...zones: string[]): boolean {
  const year = new Date().getUTCFullYear();
  const shown = (timeZone: string) =>
    [0, 6].map((month) => new Date(Date.UTC(year, month)).toLocaleString('en', { timeZone }));
  return new Set(zones.map((zone) => shown(zone).join())).size === 1;
}
