import type { Addresses } from './addresses.js';
import { Random } from './random.js';
import { sentencesOf, slugOf, withoutLegalForm } from './words.js';

export interface WebRecord {
  name: string;
  url: string;
  text: string;
}

const HEALTH = { well: 0.938, slow: 0.02, dead: 0.015, erroring: 0.015, closed: 0.01, endless: 0.002 };
const INDEXED_SITES = 0.6;
const MOVED_SITES = 0.08;
const PROFILED = 0.5;
const ADDRESS = /(?:https?:\/\/|\bwww\.)[^\s<>"]*[^\s<>".,;)]/gi;

/** A `closed` site turns crawlers away in its robots.txt. */
export type Health = keyof typeof HEALTH;

export interface Entity {
  record: WebRecord;
  shortName: string;
  /** Its place in the paths of sites that hold profiles. */
  slug: string;
  sentences: string[];
  origin: string;
  /** A former domain, which redirects. */
  oldOrigin: string | null;
  aboutPath: string;
  health: Health;
  isIndexed: boolean;
  hasProfile: boolean;
}

export function planEntities(records: WebRecord[], addresses: Addresses, seed: number): Entity[] {
  return records.map((record, index) => {
    const random = new Random(seed, 'entity', index);
    const shortName = withoutLegalForm(record.name);
    const words = slugOf(shortName).split('-');
    const initials = words.length > 2 ? words.map((word) => word[0]) : words;
    const origin = addresses.register(
      random.pick([words.join(''), words.join(''), words.join('-'), words.slice(0, 2).join(''), initials.join('')]),
    );
    const former = `${words[0]}${random.pick(['group', 'online', 'intl', 'web'])}`;
    const health = random.weighted(HEALTH);
    return {
      record,
      shortName,
      slug: `${slugOf(shortName) || 'entry'}-${1000 + index}`,
      // An address in a record is a real one, to which nothing here may lead.
      sentences: sentencesOf(record.text.replace(ADDRESS, origin)),
      origin,
      oldOrigin: random.chance(MOVED_SITES) ? addresses.register(former) : null,
      aboutPath: random.pick(['/about', '/about', '/about-us', '/who-we-are', '/en/profile.html', '/our-story']),
      health,
      isIndexed: random.chance(INDEXED_SITES) && health !== 'closed',
      hasProfile: random.chance(PROFILED),
    };
  });
}

/** The entity's address as someone else might write it. */
export function linkTo({ origin, oldOrigin, aboutPath }: Entity, random: Random): string {
  if (oldOrigin && random.chance(0.5)) return `${oldOrigin}/`;
  const site = random.chance(0.3) ? origin.replace('//', '//www.') : origin;
  return (
    site +
    random.pick(['', '/', '/', '/', '/index.html', '/?utm_source=listing&utm_medium=referral', '/#top', aboutPath])
  );
}
