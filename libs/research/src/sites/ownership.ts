import type { PageLink } from '#documents';
import { Name, NameForms } from '#evidence';
import { isHomePage, parseName, webPlaceOf, siteOf, spellsWithSeveral } from '#identity';
import type { WebPage } from './web-page.js';

const TITLE_SEPARATOR = /\s[-–—·•»/]\s|[|:]/;
const TITLE_PADDING =
  /\([^()]*\)|^\s*(?:about|welcome to)\s|\s(?:company )?(?:profile|overview|information|homepage)\s*$/gi;
const RENAMING =
  /\b(?:formerly|previously known|renamed|rebranded|changed (?:its|our) name|is now|f\/k\/a|vormals|ehemals|anciennement|anteriormente|voorheen|tidigare|dawniej)\b/i;
const HOME_PAGE_CHARS = 50_000;
const WEBSITE_LABEL = /\b(?:web ?site|home ?page|(?:official|visit|company) site|webseite|sit[eio]+ web)\b/i;

/** Whether the whole page is about the entity. Naming it in a headline is not enough: "Acme buys Bolt" is about two. */
export function isOwnPage(name: string, page: WebPage): boolean {
  return isPageOf(name, page) || otherNamesOf(name, page).some((other) => isPageOf(other, page));
}

/** Going by a search result alone. */
export function mayBeAbout(name: string, { url, title }: { url: string; title: string }): boolean {
  return hostSpells(name, url) || new Name(name).occursIn(title);
}

/** The other names that a home page gives the entity: "Acme, formerly Apex Tools". */
export function otherNamesOf(name: string, { source }: WebPage): string[] {
  const text = source.text.slice(0, HOME_PAGE_CHARS);
  if (!isHomePage(source.url) || !RENAMING.test(text)) return [];
  const forms = new NameForms([name]);
  for (const line of text
    .split('\n')
    .filter((one) => RENAMING.test(one))
    .slice(0, 5))
    forms.learnFrom(line.slice(0, 2_000));
  return forms.sureAliases;
}

function isPageOf(name: string, { source }: WebPage): boolean {
  const wanted = new Name(name);
  const heading = source.passages.find(({ text }) => text.startsWith('# '))?.text.slice(2) ?? '';
  const titles = [source.title, heading].flatMap((title) => [title, ...title.split(TITLE_SEPARATOR)]);
  if (
    titles.some((title) => [title, title.replace(TITLE_PADDING, '')].some((text) => parseName(text).key === wanted.key))
  )
    return true;
  if (!isHomePage(source.url)) return false;
  if (
    titles.some((title) =>
      parseName(title)
        .words.join(' ')
        .startsWith(`${parseName(name).words.join(' ')} `),
    )
  )
    return true;
  return hostSpells(name, source.url) && wanted.occursIn(`${source.title}\n${source.text.slice(0, HOME_PAGE_CHARS)}`);
}

/** Whether the address could have been chosen for this name: acme.test or acmehq.test for Acme Anvils. */
export function hostSpells(name: string, url: string): boolean {
  const { key, words } = parseName(name);
  return (webPlaceOf(url)?.labels ?? []).some(
    (label) =>
      label === key ||
      label === words[0] ||
      (label.startsWith(key) && label.length <= key.length + 5) ||
      spellsWithSeveral(words, label),
  );
}

/** A link that calls itself a web site, stands on a line that does, or shows its address. */
export function isWebsiteLink({ url, text, start }: PageLink, { source }: WebPage): boolean {
  const line = start === null ? undefined : source.passages[source.placeOf(start)];
  const before = line?.text.slice(0, (start ?? 0) - line.start).slice(-20) ?? '';
  return WEBSITE_LABEL.test(`${before} ${text}`) || (!text.includes(' ') && siteOf(text) === siteOf(url));
}

/** Links that leave the page's site, other than to accounts on social networks. */
export function outboundLinks({ source, links }: WebPage): PageLink[] {
  const here = siteOf(source.url);
  return links.filter(({ url }) => {
    const place = webPlaceOf(url);
    return place !== null && !place.isAccount && place.site !== here;
  });
}

/** Where a profile on someone else's site says that the entity lives. */
export function homeLinkOf(name: string, profile: WebPage): string | null {
  const links = outboundLinks(profile).filter(({ start }) => start !== null);
  const spelled = links.filter(({ url }) => hostSpells(name, url));
  const labelled = links.filter((link) => isWebsiteLink(link, profile));
  return (spelled.find((link) => labelled.includes(link)) ?? labelled[0] ?? spelled[0])?.url ?? null;
}
