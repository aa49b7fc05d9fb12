import { parsePlace, type WebPlace } from './entity-place.js';

export function webPlaceOf(url: string): WebPlace | null {
  const place = parsePlace(url);
  return place.kind === 'web' ? place : null;
}

/** What one owner controls: a registered domain, or an account on a shared host. */
export function siteOf(url: string): string | null {
  return webPlaceOf(url)?.site ?? null;
}

/** Equal for the spellings of one address. Paths keep their case and their language, which can make another page. */
export function pageKey(url: string): string {
  const parsed = URL.parse(url);
  if (!parsed) return url;
  const query = [...parsed.searchParams].filter(([key]) => !/^(?:utm_|mc_)|clid$|^srsltid$/.test(key));
  return `${parsed.host.replace(/^www\./, '')}${parsed.pathname.replace(/\/$/, '')}?${new URLSearchParams(query).toString()}`;
}

export function isHomePage(url: string): boolean {
  const place = webPlaceOf(url);
  return place !== null && !place.isAccount && place.steps.length === 0;
}
