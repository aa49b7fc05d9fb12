import type { Addresses } from './addresses.js';
import type { Entity } from './entities.js';
import { Random } from './random.js';
import type { Topic } from './topics.js';
import { slugOf } from './words.js';

const FIRST = ['Atlas', 'Beacon', 'Compass', 'Global', 'Insight', 'Meridian', 'Open', 'Prime', 'Sector', 'Vantage'];
const SECOND = ['Almanac', 'Digest', 'Finder', 'Guide', 'Index', 'Monitor', 'Pages', 'Register'];
const LINKING = { site: 0.5, profile: 0.3, none: 0.2 };
const BLURBS = { opening: 0.55, any: 0.15, none: 0.3 };

/** A site that holds directories, all in its house style. */
export interface Publisher {
  name: string;
  origin: string;
  layout: 'list' | 'table' | 'cards';
  /** Where an entry leads: to the entity's site, to the publisher's own page about it, or nowhere. */
  linking: keyof typeof LINKING;
  /** Whether the link is on the name, or on a word such as "Website" beside it. */
  linksName: boolean;
  blurb: keyof typeof BLURBS;
  legalForms: boolean;
  pager: 'rel' | 'numbers' | 'arrow' | 'more';
  pageSize: number;
  /** By path. */
  directories: Map<string, Directory>;
}

export interface Directory {
  publisher: Publisher;
  path: string;
  title: string;
  entries: Entity[];
}

export function planPublishers(topics: Topic[], addresses: Addresses, seed: number): Publisher[] {
  const names = FIRST.flatMap((first) => SECOND.map((second) => `${first} ${second}`));
  const publishers = names.map((name) => planPublisher(name, addresses, new Random(seed, 'publisher', name)));
  for (const { titles, members } of topics) {
    const random = new Random(seed, 'topic', titles[0]);
    // A bigger subject draws more publishers, and a small one may draw none.
    const count = Math.floor(Math.log2(members.length)) - random.between(0, 2);
    for (const publisher of random.sample(publishers, count)) {
      const title = random.pick(titles);
      const path = `/lists/${slugOf(title)}-${publisher.directories.size + 1}`;
      const entries = random.sample(members, Math.max(2, Math.round((members.length * random.between(25, 70)) / 100)));
      const isAlphabetical = random.chance(0.5);
      if (isAlphabetical) entries.sort((a, b) => a.record.name.localeCompare(b.record.name, 'en'));
      // As in a ranking, those with most to say for themselves come first.
      else if (random.chance(0.5)) entries.sort((a, b) => b.record.text.length - a.record.text.length);
      publisher.directories.set(path, { publisher, path, title, entries });
    }
  }
  return publishers.filter(({ directories }) => directories.size > 0);
}

function planPublisher(name: string, addresses: Addresses, random: Random): Publisher {
  return {
    name,
    origin: addresses.register(slugOf(name, '')),
    layout: random.pick(['list', 'table', 'cards']),
    linking: random.weighted(LINKING),
    linksName: random.chance(0.7),
    blurb: random.weighted(BLURBS),
    legalForms: random.chance(0.5),
    pager: random.pick(['rel', 'numbers', 'arrow', 'more']),
    pageSize: random.pick([10, 20, 25, 30, 50]),
    directories: new Map(),
  };
}
