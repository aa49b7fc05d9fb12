import { isIPv4 } from 'node:net';
import { getDomain } from 'tldts';
import { plainName } from './address-guard.js';

/**
 * Entries are as `readDomain` gives them: a domain, which covers its subdomains, or a suffix such as ".gov".
 * An empty `include` admits every domain, and `exclude` wins.
 */
export interface SourcePolicy {
  include: string[];
  exclude: string[];
}

const LABELS = /^(?:[a-z0-9_](?:[a-z0-9_-]{0,61}[a-z0-9_])?(?:\.(?!$)|$))+$/;
const MAX_DOMAIN_CHARS = 253;

export function policyAdmits({ include, exclude }: SourcePolicy, url: string): boolean {
  const host = plainName(URL.parse(url)?.hostname ?? '');
  const covers = (entry: string) => `.${host}`.endsWith(isSuffix(entry) ? entry : `.${entry}`);
  return host !== '' && !exclude.some(covers) && (include.length === 0 || include.some(covers));
}

export function isSuffix(entry: string): boolean {
  return entry.startsWith('.');
}

/** Null for what is not a domain. That includes a URL with a path, since taking its host would widen the rule. */
export function readDomain(entry: string): string | null {
  const [, prefix, authority] = /^(?:https?:\/\/)?(\*?\.)?([^\s\p{Cc}/\\?#@]+)\/?$/iu.exec(entry.trim()) ?? [];
  if (!authority) return null;
  const host = plainName(URL.parse(`http://${authority}`)?.hostname ?? '');
  if (host.length > MAX_DOMAIN_CHARS || !LABELS.test(host)) return null;
  // The URL parser makes an address of any number.
  if (isIPv4(host)) return !prefix && authority.split(':')[0] === host ? host : null;

  const isOneLabel = !host.includes('.');
  if (prefix === '.' || (prefix && isOneLabel)) return `.${host}`;
  if (isOneLabel) return host === 'localhost' ? host : null;
  // Without its "www.", www.gov.uk would stand for a whole government.
  return host.startsWith('www.') && getDomain(host.slice(4)) ? host.slice(4) : host;
}
