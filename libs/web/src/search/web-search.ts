import type { WorkContext } from '#contract';
import type { SourcePolicy } from '../source-policy.js';

export type SearchProviderId = 'openai' | 'searxng' | 'brave' | 'tavily' | 'exa';

export interface SearchRequest {
  query: string;
  /** From 0. */
  page: number;
  policy: SourcePolicy;
}

export interface SearchResult {
  url: string;
  /** This and the snippet may be empty. */
  title: string;
  snippet: string;
}

export interface SearchPage {
  results: SearchResult[];
  /** The next page is worth asking for, even if the policy left nothing of this one. It may repeat earlier URLs. */
  more: boolean;
}

export interface WebSearch {
  readonly id: SearchProviderId;
  /** Rejects with a `ProviderError`, or with the signal's reason. */
  search(request: SearchRequest, context: WorkContext): Promise<SearchPage>;
  close(): Promise<void>;
}

export type SearchSettings = {
  /** Unset: the provider's own address. */
  baseUrl?: string;
  /** The setting that an error about the address should point to. */
  baseUrlSetting?: string;
  apiKey?: string;
  /** Unset: what suits the provider. */
  perSecond?: number;
  /** The deadline of one attempt. Unset: what suits the provider. */
  timeoutMs?: number;
} & (
  | { provider: 'openai'; model: string }
  | { provider: 'searxng'; baseUrl: string }
  | { provider: 'brave' | 'tavily' | 'exa'; apiKey: string }
);

/** The setting that each provider cannot do without. */
export const SEARCH_SETTING = {
  searxng: 'SEARXNG_URL',
  brave: 'BRAVE_API_KEY',
  tavily: 'TAVILY_API_KEY',
  exa: 'EXA_API_KEY',
  openai: 'OPENAI_API_KEY',
} as const satisfies Record<SearchProviderId, string>;
