/** People write EST all year for the time in New York, so each of these stands for a place and not for an offset. */
const PLACES: [RegExp, string][] = [
  [/^(?:utc|gmt|z)$/, 'UTC'],
  [/^(?:e[sd]?t|eastern)$/, 'America/New_York'],
  [/^(?:c[sd]?t|central)$/, 'America/Chicago'],
  [/^(?:m[sd]?t|mountain)$/, 'America/Denver'],
  [/^(?:p[sd]?t|pacific)$/, 'America/Los_Angeles'],
  [/^(?:bst|uk)$/, 'Europe/London'],
  [/^ces?t$/, 'Europe/Paris'],
  [/^ees?t$/, 'Europe/Athens'],
  [/^jst$/, 'Asia/Tokyo'],
];

/** The IANA zone that `name` stands for. Null for any other abbreviation, since most, like IST, have several meanings. */
export function zoneNamed(name: string): string | null {
  const plain = name.trim().toLowerCase();
  const place = PLACES.find(([pattern]) => pattern.test(plain));
  if (place) return place[1];
  const [, sign, hours] = /^(?:utc|gmt)([+-])(\d\d?)(?::00)?$/.exec(plain) ?? [];
  // IANA's fixed zones have their signs the other way round.
  const zone = sign ? `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}` : name.trim();
  if (!zone.includes('/')) return null;
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions();
    // Intl would turn Asia/Kolkata back into Asia/Calcutta.
    return timeZone.toLowerCase() === zone.toLowerCase() ? timeZone : zone;
  } catch {
    return null;
  }
}

/** What the zone's clocks show at an instant, as the time at which clocks in UTC show the same. */
export function wallClock(instant: number, timeZone: string): number {
  const text = new Date(instant).toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(text) ?? [];
  return instant + Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

const DAY_MS = 86_400_000;

/** The reverse. A time that the clocks show twice is its first showing, and one that they skip comes that much later. */
export function instantOf(wall: number, timeZone: string): number {
  const byOffsetAt = (instant: number) => wall - (wallClock(instant, timeZone) - instant);
  const [byEarlier, byLater] = [byOffsetAt(wall - DAY_MS), byOffsetAt(wall + DAY_MS)];
  return [byEarlier, byLater].find((instant) => wallClock(instant, timeZone) === wall) ?? byEarlier;
}
