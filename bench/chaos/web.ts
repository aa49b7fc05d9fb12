import { setTimeout as delay } from 'node:timers/promises';
import { Random } from '../../test/stand-ins/loopback-web/random.js';
import { startSearchServer } from '../../test/stand-ins/search-server.js';
import { startSites } from '../../test/stand-ins/sites.js';
import { MAKERS } from '../../test/support/makers.js';
import type { Search } from './record.js';
import { tagIn } from './shapes.js';

/** A web run makes these searches, one a round. Each finds a list with matches that the other lacks. */
export const QUERIES = ['directory', 'newcomers'];

const FIRMS_A_LIST = 4;
const SEARCHING_MS: [number, number] = [50, 250];

const html = (title: string, body: string) =>
  `<!doctype html><title>${title}</title><main><h1>${title}</h1>${body}</main>`;

/** A small web and its search provider, which notes every search that it answers. */
export async function startWeb(seed: number) {
  const sites = await startSites();
  const pageFor = publish(sites);
  const random = new Random('searches', seed);
  const web = {
    searches: [] as Search[],
    /** When `failing`, it goes down at the first search of a run that it has answered before. */
    state: 'up' as 'up' | 'failing' | 'down',
    refused: 0,
  };

  const server = await startSearchServer({
    provider: 'searxng',
    fail({ query }) {
      server.requests.length = sites.requests.length = 0;
      if (web.state === 'failing' && !query.startsWith(QUERIES[0])) web.state = 'down';
      if (web.state !== 'down') return undefined;
      web.refused++;
      return 'outage';
    },
    async find(query) {
      const start = Date.now();
      await delay(random.between(...SEARCHING_MS));
      web.searches.push({ tag: tagIn(query), start, end: Date.now() });
      return [...pageFor]
        .filter(([words]) => query.includes(words))
        .map(([title, page]) => ({ url: sites.url(page), title, snippet: '' }));
    },
  });
  return Object.assign(web, { env: server.env, close: () => Promise.all([server.close(), sites.close()]) });
}

/**
 * Gives the page that each query finds. An anvil maker's own site does not say where it is, so judging one takes an
 * answer, a search and another answer, and a fault can come between them.
 */
function publish({ pages, url }: Awaited<ReturnType<typeof startSites>>): Map<string, string> {
  const pageFor = new Map<string, string>();
  QUERIES.forEach((query, number) => {
    const items = MAKERS.slice(number * FIRMS_A_LIST, (number + 1) * FIRMS_A_LIST).map(({ name, product, home }) => {
      const host = name.toLowerCase().replace(' ', '');
      const seat = `<p>${name} is headquartered in ${home}.</p>`;
      pages.set(`${host}/`, html(name, `<p>${name} manufactures ${product}.</p>${product === 'anvils' ? '' : seat}`));
      pages.set(`${host}-news/seat`, html('Trade news', seat));
      pageFor.set(name, `${host}-news/seat`);
      return `<li><a href="${url(`${host}/`)}">${name}</a></li>`;
    });
    pages.set(`${query}/`, html('Directory of companies', `<ul>${items.join('')}</ul>`));
    pageFor.set(query, `${query}/`);
  });
  return pageFor;
}
