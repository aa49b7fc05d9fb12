import { news } from './boilerplate.js';
import { type Entity, linkTo } from './entities.js';
import { type Content, escape, link, paragraphs, tag } from './html.js';
import { Random } from './random.js';
import { pathOf, type Site } from './site.js';

const SLOGANS = ['Shaping tomorrow, today', 'Built on trust', 'Welcome', 'Going further together'];
const ABOUT = ['About', 'About us', 'Who we are', 'Our story'];

export function entitySite(entity: Entity, everyone: Entity[], seed: number): Site {
  const { record, shortName, sentences, origin, aboutPath, slug } = entity;
  const style = new Random(seed, 'site', slug);
  const aboutLabel = style.pick(ABOUT);
  const onHome = style.between(1, Math.ceil(sentences.length / 2));

  function home(random: Random): Content {
    const partner = random.pick(everyone);
    return {
      title: random.pick([
        record.name,
        `Home | ${shortName}`,
        `${shortName} – ${random.pick(SLOGANS)}`,
        `Welcome to ${shortName}`,
      ]),
      html: [
        tag('h1', random.pick([record.name, shortName, random.pick(SLOGANS)])),
        paragraphs(sentences.slice(0, onHome)),
        `<p>${link(aboutPath, random.pick(['Learn more', 'Read more', `More about ${shortName}`]))}</p>`,
        partner === entity ? '' : partnerBlurb(partner, random),
        tag('h2', 'Latest news'),
        news(3, random),
      ].join('\n'),
    };
  }

  function about(random: Random): Content {
    const told = sentences.slice(random.chance(0.3) ? 0 : onHome);
    const heading = random.pick([aboutLabel, `About ${shortName}`]);
    return { title: `${aboutLabel} | ${shortName}`, html: tag('h1', heading) + paragraphs(told, random.between(1, 4)) };
  }

  return {
    name: record.name,
    origin,
    menu: [
      ['/', 'Home'],
      [aboutPath, aboutLabel],
      ['/news', 'News'],
      ['/careers', 'Careers'],
      ['/contact', 'Contact'],
    ],
    health: entity.health,
    indexed: entity.isIndexed ? ['/', aboutPath] : [],
    page(url) {
      const path = pathOf(url);
      const render = { '/': home, [aboutPath]: about }[path];
      return render?.(new Random(seed, 'page', slug, path));
    },
    subjectOf: () => entity,
  };
}

/** Another entity's facts on this one's site, which a careless reader takes for the owner's. */
function partnerBlurb(partner: Entity, random: Random): string {
  const named = partner.sentences.filter((sentence) => sentence.startsWith(partner.shortName));
  const fact = named.length > 0 ? ` ${escape(random.pick(named))}` : '';
  return `${tag('h2', 'Our partners')}<p>We are proud to work with ${link(linkTo(partner, random), partner.shortName)}.${fact}</p>`;
}
