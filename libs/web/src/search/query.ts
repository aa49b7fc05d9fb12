import { clip, ProviderError, toStorable } from '#contract';
import { isSuffix, type SourcePolicy } from '../source-policy.js';

export interface QueryLimits {
  chars: number;
  words?: number;
}

const MAX_LISTED_DOMAINS = 100;
/** Engines lose their way in a longer chain of operators. */
const MAX_OPERATORS = 5;

export function wordsOf(query: string): string[] {
  return toStorable(query).match(/[^\s\p{Cc}]+/gu) ?? [];
}

/** As many of the first words as the limits allow. */
export function fitQuery(words: string[], limits: QueryLimits): string {
  const text = words.slice(0, limits.words).join(' ');
  if (!text) throw new ProviderError('request', 'The search query is empty.');
  if (text.length <= limits.chars) return text;
  const lastSpace = text.lastIndexOf(' ', limits.chars);
  return clip(text, lastSpace > limits.chars / 2 ? lastSpace : limits.chars);
}

/** The query followed by `site:` operators for the policy, which may take half of the room. */
export function withSiteOperators(words: string[], policy: SourcePolicy, limits: QueryLimits, not: string): string {
  const site = (entry: string) => `site:${isSuffix(entry) ? entry.slice(1) : entry}`;
  const fits = (text: string) => text.length <= limits.chars / 2;

  // Part of an include list would hide the other domains, whereas part of an exclude list does no harm.
  const included = policy.include.map(site).join(' OR ');
  let operators = policy.include.length <= MAX_OPERATORS && fits(included) ? included : '';
  for (const entry of operators ? [] : policy.exclude.slice(0, MAX_OPERATORS)) {
    const longer = `${operators} ${not}${site(entry)}`.trimStart();
    if (fits(longer)) operators = longer;
  }
  if (!operators) return fitQuery(words, limits);

  const room = {
    chars: limits.chars - operators.length - 1,
    words: limits.words && limits.words - wordsOf(operators).length,
  };
  return `${fitQuery(words, room)} ${operators}`;
}

/** The part of the policy that a provider with domain lists can take: one list at a time, and no suffixes. */
export function domainLists({ include, exclude }: SourcePolicy): Partial<SourcePolicy> {
  if (include.length > 0 && include.length <= MAX_LISTED_DOMAINS && !include.some(isSuffix)) return { include };
  const domains = exclude.filter((entry) => !isSuffix(entry)).slice(0, MAX_LISTED_DOMAINS);
  return domains.length > 0 ? { exclude: domains } : {};
}
