import { type Entity, linkTo } from './entities.js';
import { type Content, link, paragraphs, tag } from './html.js';
import { Random } from './random.js';
import { pathOf, type Site } from './site.js';

const NAME = 'ProfileHub';
const INDEXED_PROFILES = 0.5;

/** One host with pages about many entities, each telling part of what the entity's own site does. */
export function profileSite(origin: string, entities: Entity[], seed: number): Site {
  const profiled = entities.filter(({ hasProfile }) => hasProfile);
  const byPath = new Map(profiled.map((entity) => [profilePath(entity), entity]));
  const choice = new Random(seed, 'indexed profiles');

  function profile(entity: Entity): Content {
    const random = new Random(seed, 'profile', entity.slug);
    const others = [...new Set([1, 2, 3, 4].map(() => random.pick(profiled)))].filter((other) => other !== entity);
    const viewed = others.map((other) => `<li>${link(profilePath(other), other.shortName)}</li>`).join('');
    const { title, html } = profileContent(entity, NAME, 0.6, random);
    return { title, html: `${html}<aside>${tag('h2', 'People also viewed')}<ul>${viewed}</ul></aside>` };
  }

  return {
    name: NAME,
    origin,
    menu: [
      ['/', 'Home'],
      ['/news', 'News'],
      ['/careers', 'Jobs'],
      ['/login', 'Sign in'],
    ],
    health: 'well',
    indexed: [...byPath.keys()].filter(() => choice.chance(INDEXED_PROFILES)),
    page(url) {
      if (pathOf(url) === '/') return { title: NAME, html: tag('h1', NAME) + tag('p', 'Sign in to browse profiles.') };
      const entity = byPath.get(pathOf(url));
      return entity && profile(entity);
    },
    subjectOf: (url) => byPath.get(pathOf(url)),
  };
}

export function profilePath({ slug }: Entity): string {
  return `/profile/${slug}`;
}

/** The opening sentence, a `share` of the others, and a link out. */
export function profileContent(entity: Entity, host: string, share: number, random: Random): Content {
  const name = random.pick([entity.record.name, entity.shortName]);
  const told = entity.sentences.filter((_, index) => index === 0 || random.chance(share));
  const address = linkTo(entity, random);
  const label = random.pick(['Visit website', new URL(address).host]);
  return {
    title: `${name} | ${host}`,
    html: `${tag('h1', name)}${paragraphs(told)}<p>Website: ${link(address, label, 'rel="nofollow"')}</p>`,
  };
}
