import { parse as parseHost } from 'tldts';
import { wordsOf } from './name-words.js';
import { remembering } from './remembering.js';

/** What a URL says about where an entity lives. */
export type Place = WebPlace | { kind: 'document'; collection: string; page: string } | { kind: 'nowhere'; page: '' };

export interface WebPlace {
  kind: 'web';
  /** What one owner controls: a registered domain, or an account on a shared host. */
  site: string;
  /** Equal for all spellings of one page. A site's about and contact pages count as its home page. */
  page: string;
  /** The path below the site, with any query as its last step. Empty on the home page. */
  steps: string[];
  /** The parts of the address that its owner chose, such as `acme` in `acme.co.uk` or `github.com/acme`. */
  labels: string[];
  isAccount: boolean;
}

/** Hosts of accounts, with the first path steps that come before an account's name instead of being one. */
const ACCOUNT_HOSTS = new Map<string, string[]>([
  ['linkedin.com', ['company', 'in', 'school', 'showcase']],
  ['crunchbase.com', ['organization', 'person']],
  ['github.com', ['orgs']],
  ['gitlab.com', []],
  ['huggingface.co', ['datasets', 'spaces']],
  ['facebook.com', ['pages', 'people', 'groups', 'p']],
  ['instagram.com', []],
  ['x.com', []],
  ['youtube.com', ['c', 'channel', 'user']],
  ['medium.com', []],
  ['wellfound.com', ['company', 'u']],
]);
/** Hosts that give each account a subdomain but are missing from the Public Suffix List. */
const SUBDOMAIN_HOSTS = new Set([
  'substack.com',
  'medium.com',
  'tumblr.com',
  'weebly.com',
  'squarespace.com',
  'itch.io',
]);

const IDLE_PARAMETER = /^(?:utm_.*|mc_.*|_.*|.*clid|srsltid|igshid|trk|ref|referrer|source|lang|language|locale|hl)$/;
const INDEX_PAGE = /^(?:index|default|home|homepage)$/;
const SITE_PAGE = /^(?:about|about-?us|contact|contact-?us|investors?|investor-relations|careers|imprint|impressum)$/;
const LANGUAGES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

export function parsePlace(text: string | null): Place {
  return readPlace(text?.trim() ?? '');
}

const readPlace = remembering((written): Place => {
  const collection = /^muster:\/\/collections\/([^/]*)/i.exec(written)?.[1];
  if (collection !== undefined) return { kind: 'document', collection, page: written };

  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(written);
  const absolute = hasScheme ? written : `https://${written.replace(/^\/\//, '')}`;
  const url = URL.canParse(absolute) ? new URL(absolute) : null;
  // Placeholders such as "N/A" parse as a host, and an email address as a host with a user.
  const isAddress = url && (hasScheme || (/\w\.\w/.test(url.hostname) && !url.username));
  return (isAddress ? webPlace(url) : null) ?? { kind: 'nowhere', page: '' };
});

export function inOneCollection(a: Place, b: Place): boolean {
  return a.kind === 'document' && b.kind === 'document' && a.collection === b.collection;
}

/** linkedin.com/company/acme is no rival site to acme.test. */
export function isAccountOf(account: WebPlace, site: WebPlace): boolean {
  return account.isAccount && !site.isAccount && account.labels[0] === site.labels.at(-1);
}

function webPlace(url: URL): WebPlace | null {
  const hostname = url.hostname.replace(/\.$/, '').replace(/^(?:www\d?|m)\.(?=.*\.)/, '');
  const { domain: registered, publicSuffix } = parseHost(hostname, { allowPrivateDomains: true });
  const domain = registered === 'twitter.com' ? 'x.com' : (registered ?? hostname);
  const path = url.pathname.split('/').filter(Boolean).map(plainStep);
  const isTenant = SUBDOMAIN_HOSTS.has(domain) && hostname !== domain;
  const prefixes = isTenant ? undefined : ACCOUNT_HOSTS.get(domain);
  if (prefixes) return accountPlace(domain, prefixes, [...path, ...selector(url)]);

  const port = url.port && `:${url.port}`;
  const steps = [...meaningfulSteps(path), ...selector(url)];
  const chosen = registered ? hostname.slice(0, -(isTenant ? domain : (publicSuffix ?? '')).length) : '';
  return {
    kind: 'web',
    site: (isTenant ? hostname : domain) + port,
    page: [hostname + port, ...steps].join('/'),
    steps,
    labels: chosen.split('.').filter(Boolean).map(asLabel),
    isAccount: false,
  };
}

function accountPlace(domain: string, prefixes: string[], path: string[]): WebPlace | null {
  const depth = prefixes.includes(path[0] ?? '') || path[1]?.startsWith('?') ? 2 : 1;
  const account = path[depth - 1];
  if (!account) return null;
  const site = [domain, ...path.slice(0, depth)].join('/');
  const steps = path.slice(depth).filter((step) => !SITE_PAGE.test(step) && !step.startsWith('?'));
  return { kind: 'web', site, page: [site, ...steps].join('/'), steps, labels: [asLabel(account)], isAccount: true };
}

function meaningfulSteps(path: string[]): string[] {
  const steps = path.map((step) => step.replace(/\.(?:html?|php|aspx?|jsp)$/, ''));
  if (INDEX_PAGE.test(steps.at(-1) ?? '')) steps.pop();
  if (isLanguage(path[0] ?? '')) steps.shift();
  return steps.every((step) => SITE_PAGE.test(step)) ? [] : steps;
}

function isLanguage(step: string): boolean {
  return /^[a-z]{2}(?:[-_][a-z]{2})?$/.test(step) && LANGUAGES.of(step.slice(0, 2)) !== undefined;
}

/** What picks a page besides its path: the query, or the route of a single-page application. */
function selector(url: URL): string[] {
  const query = [...url.searchParams]
    .filter(([key]) => !IDLE_PARAMETER.test(key.toLowerCase()))
    .map(([key, value]) => `${key.toLowerCase()}=${value}`)
    .sort()
    .join('&');
  const picked = query + (/^#!?\/./.test(url.hash) ? url.hash : '');
  return picked ? [`?${picked}`] : [];
}

function plainStep(step: string): string {
  try {
    return decodeURIComponent(step).toLowerCase();
  } catch {
    return step.toLowerCase();
  }
}

function asLabel(text: string): string {
  return wordsOf(text).join('');
}
