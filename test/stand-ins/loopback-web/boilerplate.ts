import { type Content, paragraphs, tag } from './html.js';
import type { Random } from './random.js';

const LEGAL = [
  'We collect the details that you give us when you fill in a form, subscribe to updates or write to us.',
  'Our servers record your address, your browser and the pages you visit, and keep those records for up to 26 months.',
  'We share personal data with the suppliers who host this site and deliver our messages, and with nobody else unless the law requires it.',
  'Your data may be processed in countries other than your own, under standard contractual clauses.',
  'You may ask to see, correct or erase the data we hold about you, and you may complain to your supervisory authority.',
  'The material on this site is for general information and is not advice or an offer of any kind.',
  'We accept no liability for the content of other sites to which these pages link.',
  'We may revise this notice from time to time, and the version published here is the one that applies.',
];
const CAREERS = [
  'Our people are at the heart of everything we do.',
  'We offer flexible hours, a learning budget and room to grow.',
  'We welcome applications from every background, and we make adjustments on request.',
  'If no vacancy suits you, send us an open application.',
];
const ROLES = [
  'Office Manager',
  'Financial Controller',
  'Project Coordinator',
  'Communications Officer',
  'Data Analyst',
];
const HEADLINES = [
  'Our annual report is out',
  'A new look for our website',
  'Meet us at the spring conference',
  'Opening hours over the holidays',
  'Volunteers mark our community day',
  'Changes to the leadership team',
];

/** The pages that every site has and that say nothing about its owner. */
export function boilerplate(path: string, owner: string, random: Random): Content | undefined {
  const page = (heading: string, html: string) => ({ title: `${heading} | ${owner}`, html: tag('h1', heading) + html });
  const legal = () =>
    ['Scope', 'Your data', 'Cookies', 'Your rights', 'Changes']
      .map((heading) => tag('h2', heading) + paragraphs(random.sample(LEGAL, 5)))
      .join('') + tag('p', `Last updated in ${random.between(2018, 2026)}.`);
  switch (path) {
    case '/privacy':
      return page('Privacy policy', legal());
    case '/terms':
      return page('Terms of use', legal());
    case '/careers': {
      const roles = random.sample(ROLES, 3).map((role) => tag('li', role));
      return page('Careers', `${paragraphs(CAREERS)}${tag('h2', 'Open positions')}<ul>${roles.join('')}</ul>`);
    }
    case '/news':
      return page('News', news(5, random));
    case '/contact':
      return page(
        'Contact',
        `${tag('p', 'Send us a message and we will reply within two working days.')}<form><textarea></textarea><button>Send</button></form>`,
      );
    default:
      return undefined;
  }
}

export function news(count: number, random: Random): string {
  const date = () =>
    `${random.between(1, 28)} ${random.pick(['March', 'June', 'October'])} ${random.between(2019, 2026)}`;
  return random
    .sample(HEADLINES, count)
    .map((headline) => `<div class="teaser">${tag('time', date())}<h3><a href="/news">${headline}</a></h3></div>`)
    .join('');
}
