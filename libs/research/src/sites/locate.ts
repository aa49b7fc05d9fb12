import { isHomePage, webPlaceOf, siteOf } from '#identity';
import { homeLinkOf, hostSpells, isOwnPage, otherNamesOf, outboundLinks } from './ownership.js';
import type { OpenPage, WebPage } from './web-page.js';

const MAX_LINKED = 50;

export interface Location {
  /** The entity's own site if it has one, else its page on another's. */
  url: string;
  /** Other sites that its home page links to. */
  linked: string[];
  /** Other names that its home page gives it, such as a former one. */
  aliases?: string[];
}

/**
 * Follows a link through redirects and profiles to where the entity lives. Null when the link's page cannot be read or
 * is not the entity's, as with a parked domain or one that now leads to a buyer.
 */
export async function locate(name: string, link: string, open: OpenPage): Promise<Location | null> {
  const page = await open(link);
  if (!page) return null;
  const home = await homeOfSite(name, page, open);
  if (home) return home;
  if (!isOwnPage(name, page)) return null;

  const homeLink = homeLinkOf(name, page);
  if (!homeLink) return { url: page.source.url, linked: [] };
  const target = await open(homeLink);
  return (target && (await homeOfSite(name, target, open))) ?? { url: homeLink, linked: [] };
}

/** The home page of the site that `page` is on, if that site is the entity's. */
async function homeOfSite(name: string, page: WebPage, open: OpenPage): Promise<Location | null> {
  const { href: url, origin, pathname } = new URL(page.source.url);
  const mayOwnSite = !webPlaceOf(url)?.isAccount && (isHomePage(url) || isOwnPage(name, page) || hostSpells(name, url));
  const root = mayOwnSite && pathname !== '/' ? await open(`${origin}/`) : null;
  const home = [root, page].find((one) => one && isHomePage(one.source.url) && isOwnPage(name, one));
  if (!home) return null;
  const sites = outboundLinks(home).flatMap((link) => siteOf(link.url) ?? []);
  return { url: home.source.url, linked: [...new Set(sites)].slice(0, MAX_LINKED), aliases: otherNamesOf(name, home) };
}
