import { type Evidence, termsOf } from '#evidence';
import { isHomePage, pageKey, siteOf } from '#identity';
import type { WordsIn } from '../research.js';
import { homeLinkOf, isOwnPage } from './ownership.js';
import type { OpenPage, WebPage } from './web-page.js';

/** Where sites keep the facts about themselves, the most telling first. */
const FACT_PAGES = [
  /\b(?:about|who we are|our story|ueber|uber|a propos|qui sommes|quienes|chi siamo)\b/,
  /\b(?:company|history|overview|profile|what we do|unternehmen)\b/,
  /\b(?:contact|kontakt|imprint|impressum|locations?)\b/,
];

const ROOT_CHARS = 6;

/** The page at the entity's URL, then up to `more` pages beneath it whose links, in its language, bear on the question. */
export async function readOwnSite(
  name: string,
  home: WebPage,
  wordsIn: WordsIn,
  more: number,
  open: OpenPage,
): Promise<Evidence[]> {
  if (!isOwnPage(name, home)) return [{ source: home.source, own: false }];
  const words = await wordsIn([home.source.language]);
  const pages = await Promise.all(promisingLinks(home, words).slice(0, more).map(open));
  const stayed = pages.flatMap((page) => (page && isBeneath(page.source.url, home.source.url) ? page : []));
  return [home, ...stayed].map(({ source }) => ({ source, own: true }));
}

/** What a page found by searching for the entity's name is worth: nothing, if it belongs to a namesake. */
export function asEvidence(entity: { name: string; url: string | null }, page: WebPage): Evidence | null {
  const { source } = page;
  const isOwn = isOwnPage(entity.name, page);
  // Without a site of its own to compare with, a namesake cannot be told.
  if (entity.url === null || !isHomePage(entity.url)) return { source, own: isOwn };
  if (siteOf(source.url) === siteOf(entity.url)) return { source, own: isOwn || isHomePage(source.url) };
  const itsHome = isOwn && (isHomePage(source.url) ? source.url : homeLinkOf(entity.name, page));
  if (!itsHome) return { source, own: false };
  return siteOf(itsHome) === siteOf(entity.url) ? { source, own: true } : null;
}

function promisingLinks({ source, links }: WebPage, words: string): string[] {
  const wanted = new Set(termsOf(words).map(rootOf));
  const best = new Map<string, { url: string; score: number }>();
  for (const { url, text } of links) {
    const key = pageKey(url);
    if (key === pageKey(source.url) || !isBeneath(url, source.url)) continue;
    const label = `${text} ${new URL(url).pathname}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, ' ');
    const usual = FACT_PAGES.findIndex((pattern) => pattern.test(label.normalize('NFKD').replace(/\p{M}/gu, '')));
    const shared = new Set(
      termsOf(label)
        .map(rootOf)
        .filter((term) => wanted.has(term)),
    ).size;
    // A long label is a headline, which has more words to match by chance.
    const score = (usual < 0 ? 0 : FACT_PAGES.length - usual) + 2 * Math.min(shared, 2) - label.length / 40;
    if (score > (best.get(key)?.score ?? 0)) best.set(key, { url, score });
  }
  return [...best.values()].sort((a, b) => b.score - a.score).map(({ url }) => url);
}

/** The stemmer knows only English endings. */
function rootOf(term: string): string {
  return term.slice(0, ROOT_CHARS);
}

/** The rest of a directory or a university is not the entity's just because one page there is. */
function isBeneath(url: string, home: string): boolean {
  const [path = '', homePath = ''] = [url, home].map((one) => pageKey(one).split('?')[0]);
  return isHomePage(home) ? path.split('/')[0] === homePath.split('/')[0] : path.startsWith(`${homePath}/`);
}
