import type { PageLink, Passage } from '#documents';
import { Name, type SourceText } from '#evidence';
import { isHomePage, pageKey, parseName, webPlaceOf } from '#identity';
import type { HarvestedName } from '#judges';
import { hostSpells, isOwnPage, isWebsiteLink, outboundLinks } from './ownership.js';
import type { WebPage } from './web-page.js';

type Named = Pick<HarvestedName, 'name' | 'isSubject'>;

const ARTICLE = /\/(?:(?:19|20)\d\d\/\d\d?|blogs?|news|press|announcements?|articles?|stories|case-studies)\/./i;
const TITLE_WORDS = 5;

// Code finds an entity's link and not the model, which saves the tokens of every URL and leaves none to invent.

/** For each entity, the page's link that most likely leads to it, or null. */
export function linksFor(mentions: Named[], page: WebPage, passages: Passage[]): (string | null)[] {
  const choices = linksNear(mentions, page, passages);
  return mentions.map(({ name }, index) => {
    const { sure, profile } = choices[index] ?? {};
    return isOwnPage(name, page) ? page.source.url : ((sure ?? profile)?.url ?? null);
  });
}

/** The same for an uploaded document, whose links are not followed and so must speak for themselves. */
export function linksInDocument(mentions: Named[], source: SourceText, passages: Passage[]): (string | null)[] {
  // A name may link to a story about its bearer. Only a title links to a story as to itself.
  const links = source.links.filter(({ url, text }) => !ARTICLE.test(url) || text.split(' ').length >= TITLE_WORDS);
  return linksNear(mentions, { source, links, next: null }, passages).map(({ sure }) => sure?.url ?? null);
}

function linksNear(mentions: Named[], page: WebPage, passages: Passage[]): { sure?: PageLink; profile?: PageLink }[] {
  const here = pageKey(page.source.url);
  const [from = 0, to = 0] = [passages[0]?.start, passages.at(-1)?.end];
  const inPart = page.links.filter(({ start }) => start !== null && start >= from && start <= to);
  const links = inPart.filter(({ url }) => webPlaceOf(url) && pageKey(url) !== here);
  const outbound = new Set(outboundLinks({ ...page, links }));
  const known = mentions.map(({ name }) => new Name(name));
  const namedIn = (text = '') => known.filter((name) => name.occursIn(text));
  const entries = passages.flatMap((passage) => {
    const inside = links.filter(({ start }) => start !== null && start >= passage.start && start <= passage.end);
    if (inside.length === 0) return [];
    // A card's "Website" line names no one, but its heading does.
    const named = namedIn(passage.text);
    return { links: inside, named: named.length > 0 ? named : namedIn(passage.headings.at(-1)) };
  });

  const counts = new Map<string, number>();
  return mentions.map(({ name, isSubject }, index) => {
    const { key } = parseName(name);
    const own = entries.filter(({ named }) => named.some((other) => other === known[index]));
    const near = own.flatMap((entry) => entry.links);
    const alone = own
      .filter(({ named }) => named.every((other) => other.key === key || other.occursIn(name)))
      .flatMap((entry) => entry.links);
    const carriesName = ({ text }: PageLink) => parseName(text).key === key;
    const isItsSite = ({ url, text }: PageLink) =>
      hostSpells(name, url) || ((known[index]?.occursIn(text) ?? false) && hostSpells(text, url));
    // A document links to the one whom it is about once, wherever that may be.
    const anywhere = isSubject ? outboundLinks(page).filter(({ url }) => isHomePage(url)) : [];
    const choices = [
      near.filter((link) => outbound.has(link) && carriesName(link)),
      alone.filter((link) => outbound.has(link) && (isItsSite(link) || isWebsiteLink(link, page))),
      anywhere.filter((link) => carriesName(link) || isItsSite(link)),
      anywhere.filter(({ url, text }) => new Name(text).occursIn(name) && hostSpells(text, url)),
      near.filter(carriesName),
      near.filter((link) => outbound.has(link) && hostSpells(name, link.url)),
    ];
    // A name that comes several times is that of namesakes, each with its own link.
    const earlier = counts.get(key) ?? 0;
    counts.set(key, earlier + 1);
    const pick = (alike: PageLink[] = []) => firstOfEachPage(alike)[earlier] ?? alike[0];
    // "View profile", say. It counts only if the page it leads to turns out to be the entity's.
    const profiles = alone.filter((link) => !outbound.has(link));
    return { sure: pick(choices.find((choice) => choice.length > 0)), profile: pick(profiles) };
  });
}

function firstOfEachPage(links: PageLink[]): PageLink[] {
  const keys = links.map(({ url }) => pageKey(url));
  return links.filter(({ url }, index) => keys.indexOf(pageKey(url)) === index);
}
