import { ProviderError } from '#contract';
import type { SearchFailure } from './provider.js';

export interface SearchNames {
  provider: string;
  baseUrl: string;
  apiKey: string;
}

export function searchError({ cause, detail, advice, retryAfterMs }: SearchFailure, names: SearchNames): ProviderError {
  const error = (reach: ProviderError['reach'], what: string, fix = '') =>
    new ProviderError(reach, `${names.provider} ${what} (${detail}). ${advice ?? fix}`.trimEnd(), retryAfterMs);
  switch (cause) {
    case 'key':
      return error('service', 'refused access', `Check ${names.apiKey}.`);
    case 'credit':
      return error('service', 'has no credit left', `Add credit or change ${names.apiKey}.`);
    case 'model':
      return error('service', 'cannot search with this model', 'Check MUSTER_SEARCH_MODEL.');
    case 'address':
      return error('service', 'has no search at this address', `Check ${names.baseUrl}.`);
    case 'overflow':
    case 'filter':
    case 'request':
      return error('request', 'refused the query');
    case 'rate':
    case 'busy':
      return error('transient', 'is limiting searches', 'If this lasts, lower MUSTER_SEARCH_PER_SECOND.');
    case 'outage':
      return error('transient', 'failed to search');
    case 'timeout':
      return error('transient', 'took too long', 'If this lasts, raise MUSTER_SEARCH_TIMEOUT_SECONDS.');
    case 'unreachable':
      return error('transient', 'could not be reached', `Check the network and ${names.baseUrl}.`);
  }
}
