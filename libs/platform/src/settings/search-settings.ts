import { OPENAI_MODELS } from '#model';
import { SEARCH_SETTING, type SearchProviderId, type SearchSettings } from '#web';
import { SettingError, type Variables } from './variables.js';

const HTTP = ['http', 'https'];
/** OpenAI comes last, because its key may be there for the model alone. */
const ORDER: SearchProviderId[] = ['searxng', 'brave', 'tavily', 'exa', 'openai'];

/** Null when the web is not to be searched. */
export function readSearchSettings(variables: Variables): SearchSettings | null {
  const provider = chooseProvider(variables);
  if (!provider) return null;

  const setting = SEARCH_SETTING[provider];
  const missing = new SettingError(`MUSTER_SEARCH is ${provider}, which needs ${setting}.`);
  const shared = { ...readAddress(variables, provider), ...readPace(variables) };
  if (provider === 'searxng') {
    if (!shared.baseUrl) throw missing;
    return { ...shared, provider, baseUrl: shared.baseUrl };
  }

  const apiKey = variables.matching(setting, /^[ -~]+$/, 'printable ASCII');
  if (provider === 'openai') {
    // A gateway may need no key, as for the model.
    if (!apiKey && !shared.baseUrl) throw missing;
    return { ...shared, provider, apiKey, model: variables.text('MUSTER_SEARCH_MODEL') ?? OPENAI_MODELS.base };
  }
  if (!apiKey) throw missing;
  return { ...shared, provider, apiKey };
}

function chooseProvider(variables: Variables): SearchProviderId | undefined {
  const named = variables.text('MUSTER_SEARCH')?.toLowerCase();
  if (named === 'none') return undefined;
  const provider = ORDER.find((id) => (named ? id === named : isSetUp(variables, id)));
  if (provider) return provider;
  if (named) throw new SettingError(`MUSTER_SEARCH must be ${ORDER.join(', ')} or none.`);
  if (!variables.text('MUSTER_SEARCH_BASE_URL')) return undefined;
  throw new SettingError('MUSTER_SEARCH_BASE_URL is set but no provider is. Name one in MUSTER_SEARCH.');
}

function isSetUp(variables: Variables, provider: SearchProviderId): boolean {
  if (!variables.text(SEARCH_SETTING[provider])) return false;
  // Servers that only imitate OpenAI's chat API have no search tool.
  const modelServer = provider === 'openai' ? variables.url('OPENAI_BASE_URL', HTTP) : undefined;
  return !modelServer || `.${new URL(modelServer).hostname}`.endsWith('.api.openai.com');
}

function readAddress(variables: Variables, provider: SearchProviderId): { baseUrl?: string; baseUrlSetting?: string } {
  const names = ['MUSTER_SEARCH_BASE_URL'];
  if (provider === 'searxng') names.push('SEARXNG_URL');
  if (provider === 'openai') names.push('OPENAI_BASE_URL');
  const name = names.find((candidate) => variables.text(candidate));
  return name ? { baseUrl: variables.url(name, HTTP), baseUrlSetting: name } : {};
}

function readPace(variables: Variables): { perSecond?: number; timeoutMs?: number } {
  const rate = variables.text('MUSTER_SEARCH_PER_SECOND');
  const perSecond = rate === undefined ? undefined : Number(rate);
  if (perSecond !== undefined && !(perSecond >= 0.05 && perSecond <= 1000)) {
    throw new SettingError('MUSTER_SEARCH_PER_SECOND must be a number from 0.05 to 1000.');
  }
  const timeout = 'MUSTER_SEARCH_TIMEOUT_SECONDS';
  return { perSecond, timeoutMs: variables.text(timeout) ? variables.milliseconds(timeout, 0) : undefined };
}
