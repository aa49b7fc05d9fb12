import fc from 'fast-check';
import { InvalidInputError } from '#contract';
import { readSchedule } from './read-schedule.js';
import { nextSlots } from './slots.js';

const read = (schedule, timezone?, minIntervalMs = 60_000) => readSchedule({ schedule, timezone }, { minIntervalMs });

test.each([
  ['every 6 hours', '0 */6 * * *'],
  ['Every hour', '0 * * * *'],
  ['hourly', '0 * * * *'],
  ['every other hour', '0 */2 * * *'],
  ['every 12h', '0 */12 * * *'],
  ['every 120 minutes', '0 */2 * * *'],
  ['every five minutes', '*/5 * * * *'],
  ['every half hour', '*/30 * * * *'],
  ['every 24 hours', '0 0 * * *'],
  ['daily', '0 0 * * *'],
  ['daily at noon', '0 12 * * *'],
  ['everyday at midnight.', '0 0 * * *'],
  ['every day at 12 AM', '0 0 * * *'],
  ['once a day at 7.15 p.m.', '15 19 * * *'],
  ['at 06:00 every day', '0 6 * * *'],
  ['twice per day', '0 */12 * * *'],
  ['twice daily at 9am and 5pm', '0 9,17 * * *'],
  ['three times a day', '0 */8 * * *'],
  ['5 times a day at 8am, 10am, noon, 2pm and 4pm', '0 8,10,12,14,16 * * *'],
  ['every weekday', '0 0 * * 1-5'],
  ['weekdays at 8:30am', '30 8 * * 1-5'],
  ['every 4 hours on weekdays', '0 */4 * * 1-5'],
  ['Mon-Fri at 17:00', '0 17 * * 1-5'],
  ['daily, Friday to Monday, at 9am', '0 9 * * 5-6,0-1'],
  ['on weekends at 10 am', '0 10 * * 0,6'],
  ['every Tuesday & Thursday at 2 PM', '0 14 * * 2,4'],
  ['twice a week on Monday and Thursday', '0 0 * * 1,4'],
  ['Wednesdays', '0 0 * * 3'],
  ['weekly', '0 0 * * 1'],
  ['every 7 days', '0 0 * * 1'],
  ['weekly on Sunday at 6pm', '0 18 * * 0'],
  ['monthly', '0 0 1 * *'],
  ['every month on the 15th at 9am', '0 9 15 * *'],
  ['on the 1st and 15th of every month', '0 0 1,15 * *'],
  ['the last day of the month at 23:00', '0 23 L * *'],
  ['first Monday of each month at 9am', '0 9 * * 1#1'],
  ['last Friday of the month', '0 0 * * 5L'],
  [' 30  2 * * MON-FRI ', '30 2 * * MON-FRI'],
  ['0 9 * * THU', '0 9 * * THU'],
  ['@daily', '0 0 * * *'],
])('"%s" is %s', (schedule, cron) => {
  expect(read(schedule)).toEqual({ cron, timezone: 'UTC' });
});

test.each([
  ['every Monday at 9 AM EST', undefined, '0 9 * * 1', 'America/New_York'],
  ['every day at 12 PM UTC', undefined, '0 12 * * *', 'UTC'],
  ['every Friday at 5 PM GMT', undefined, '0 17 * * 5', 'UTC'],
  ['daily at 9am Pacific Time', undefined, '0 9 * * *', 'America/Los_Angeles'],
  ['daily at 9am (europe/amsterdam)', undefined, '0 9 * * *', 'Europe/Amsterdam'],
  ['daily at 9am in Asia/Kolkata', undefined, '0 9 * * *', 'Asia/Kolkata'],
  ['daily at 9am UTC+2', undefined, '0 9 * * *', 'Etc/GMT-2'],
  ['daily at 9am CET', 'Europe/Amsterdam', '0 9 * * *', 'Europe/Amsterdam'],
  ['0 9 * * 1 America/Chicago', undefined, '0 9 * * 1', 'America/Chicago'],
  ['0 9 * * 1', 'PST', '0 9 * * 1', 'America/Los_Angeles'],
])('"%s" with the zone %s is %s in %s', (schedule, zone, cron, timezone) => {
  expect(read(schedule, zone)).toEqual({ cron, timezone });
});

test.each([
  ['whenever', /"whenever" was not understood/],
  ['every morning', /"morning" was not understood/],
  ['daily except Sunday', /"except" was not understood/],
  ['every other Monday', /"other" was not understood/],
  ['every second Monday', /"second" was not understood/],
  ['daily at 9am IST', /"ist" was not understood/],
  ['hourly from 9am to 5pm', /"from" was not understood/],
  ['daily weekly', /"weekly" was not understood/],
  ['daily at 9', /"at 9" needs AM or PM/],
  ['daily at 13 pm', /no time "13 pm"/],
  ['daily at 24:00', /no time "24:00"/],
  ['at 9am', /how often/],
  ['every 5 hours', /does not divide/],
  ['every 90 minutes', /does not divide/],
  ['every 0 hours', /does not divide/],
  ['7 times a day', /does not divide/],
  ['every 3 days', /daily, weekly and monthly/],
  ['every 30 days', /daily, weekly and monthly/],
  ['every 2 weeks on Monday', /do not go with/],
  ['monthly on Monday', /do not go with/],
  ['twice a week', /which days/],
  ['once a week on weekdays', /do not go with/],
  ['weekdays at 9am and weekends at 11am', /two schedules/],
  ['at 9am on Monday and at 5pm on Friday', /two schedules/],
  ['every day and the last day of the month', /two schedules/],
  ['daily at 2:30, 4:30 pm', /"2:30" needs its own AM or PM/],
  ['2nd last day of the month', /counted back/],
  ['twice a day at 9am', /1 of its 2 times/],
  ['every 6 hours at 9am', /both an interval and a time/],
  ['daily at 9:00 and 17:30', /same number of minutes/],
  ['on the 31st of every month', /not every month/],
  ['0 9 * *', /five fields/],
  ['0 0 9 * * 1', /five fields/],
  ['61 * * * *', /not a valid cron/],
  ['0 0 30 2 *', /not a valid cron/],
  ['0 0 31 2,4 *', /not a valid cron/],
  ['0 0 H * *', /H is not supported/],
])('"%s" is refused, with examples', (schedule, cause) => {
  expect(() => read(schedule)).toThrow(cause);
  expect(() => read(schedule)).toThrow(/^schedule: .*"every 6 hours"/);
});

test.each([
  ['daily', 'Mars/Olympus', /^timezone: .*unknown/],
  ['daily', 'IST', /^timezone: .*several meanings/],
  ['daily at 9am EST', 'Europe/Paris', /^timezone: is Europe\/Paris, but the schedule says America\/New_York/],
])('"%s" in %s is refused', (schedule, zone, cause) => {
  expect(() => read(schedule, zone)).toThrow(cause);
});

test.each([
  ['every 30 minutes', 30],
  ['0,59 9 * * *', 59],
  ['50 23,0 * * *', 60],
  ['0 1,23 * * 1', 22 * 60],
  ['0 0 1,L * *', 24 * 60],
])('the closest two runs of "%s" are %d minutes apart', (schedule, minutes) => {
  expect(read(schedule, undefined, minutes * 60_000).cron).toBeDefined();
  expect(() => read(schedule, undefined, minutes * 60_000 + 1)).toThrow(/MUSTER_MONITOR_MIN_INTERVAL_SECONDS/);
});

test('any words give a schedule that has slots, or a refusal', () => {
  const words =
    `every daily weekly monthly hour minutes day weekday weekend Monday Sun-Tue to at on the of month last first 1st
    31st 0 2 7 24 9am 17:30 noon twice a times other EST UTC+14 * */0 */7 1-5 L 5L 1#5 ? ,`.split(/\s+/);
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 5 }), (chosen) => {
      try {
        expect(nextSlots(read(chosen.join(' ')), new Date(), 3)).toHaveLength(3);
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidInputError);
      }
    }),
    { seed: 1, numRuns: 1_500 },
  );
});
