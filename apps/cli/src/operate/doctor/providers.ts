import { ProviderError, type WorkContext } from '#contract';
import {
  identityOf,
  MODEL_TIERS,
  ModelClient,
  type ModelRequest,
  type ModelSettings,
  serverOf,
  type Tier,
} from '#model';
import { type Environment, readModelSettings, readSearchSettings, Variables } from '#platform';
import { createWebSearch, SEARCH_SETTING, type SearchSettings } from '#web';
import { type Attempt, type Diagnosis, note } from './diagnosis.js';

const QUESTION: Omit<ModelRequest, 'tier'> = {
  name: 'check',
  instructions: 'This is a test of the connection. Set "ready" to true.',
  input: 'Are you ready?',
  schema: {
    type: 'object',
    properties: { ready: { type: 'boolean' } },
    required: ['ready'],
    additionalProperties: false,
  },
  maxOutputTokens: 50,
};

const QUERY = 'companies that make bicycles';

export async function checkModels(env: Environment, attempt: Attempt): Promise<Diagnosis[]> {
  const settings = readModelSettings(new Variables(env));
  if (!settings) {
    return [note('model', 'None is set, so the rules judge is used. Set OPENAI_API_KEY or OPENAI_BASE_URL for one.')];
  }
  // Without its fallback, which would answer for a model that is broken.
  const { fallback, ...primary } = settings;
  const routeOf = (tier: Tier) =>
    JSON.stringify([identityOf(serverOf(primary, tier)), primary.models[tier], primary.efforts?.[tier]]);
  const checks = MODEL_TIERS.flatMap((tier) => {
    const served = MODEL_TIERS.filter((other) => routeOf(other) === routeOf(tier));
    if (served[0] !== tier) return [];
    const model = primary.models[tier];
    return attempt('model', `${serverOf(primary, tier).names.baseUrl} and the model "${model}"`, async (signal) => {
      const warnings = await ask(primary, tier, signal);
      return [`"${model}" answers (${served.join(', ')})`, ...warnings].join('. ');
    });
  });
  if (fallback) {
    const { model, baseUrl, apiKey, effort } = fallback;
    const alone = {
      ...primary,
      baseUrl,
      apiKey,
      servers: {},
      models: { ...primary.models, base: model },
      efforts: { base: effort },
    };
    const check = attempt('fallback', 'MUSTER_FALLBACK_BASE_URL', async (signal) => {
      const warnings = await ask(alone, 'base', signal).catch((error: unknown) => {
        throw error instanceof ProviderError ? new Error(withFallbackNames(error.message)) : error;
      });
      return [`"${model}" answers`, ...warnings].join('. ');
    });
    checks.push(check);
  }
  return Promise.all(checks);
}

/** The client that tried the fallback took it for a primary server, and named the settings of one. */
function withFallbackNames(message: string): string {
  return message
    .replaceAll('OPENAI_', 'MUSTER_FALLBACK_')
    .replaceAll('MUSTER_MODEL or MUSTER_MODEL_BASE', 'MUSTER_FALLBACK_MODEL');
}

/** Gives the warnings that the call raised. */
async function ask(settings: ModelSettings, tier: Tier, signal: AbortSignal): Promise<string[]> {
  const client = new ModelClient(settings);
  const { names } = serverOf(settings, tier);
  const warnings = new Set<string>();
  await client
    .ask({ ...QUESTION, tier }, { ...unbilled(signal), warn: ({ message }) => void warnings.add(message) })
    .catch(naming(`${names.baseUrl}, and ${names.model(tier)}`))
    .finally(() => client.close());
  return [...warnings];
}

export async function checkSearch(env: Environment, attempt: Attempt): Promise<Diagnosis[]> {
  const plan = readSearchSettings(new Variables(env));
  if (!plan) {
    const names = Object.values(SEARCH_SETTING).join(', ');
    return [note('search', `None is set, so runs read only collections. For the web, set one of ${names}.`)];
  }
  // Each by itself, or one that works would answer for one that is broken.
  return Promise.all(plan.flat().map((settings) => checkProvider(settings, attempt)));
}

function checkProvider(settings: SearchSettings, attempt: Attempt): Promise<Diagnosis> {
  const setting = settings.baseUrlSetting ?? SEARCH_SETTING[settings.provider];
  return attempt('search', setting, async (signal) => {
    const search = createWebSearch([[settings]]);
    const { results } = await search
      .search({ query: QUERY, page: 0, policy: { include: [], exclude: [] } }, unbilled(signal))
      .catch(naming(setting))
      .finally(() => search.close());
    if (results.length > 0) return `${settings.provider} answers; results: ${results.length}`;
    throw new Error(`${settings.provider} answers, but finds nothing for "${QUERY}". Check the service at ${setting}.`);
  });
}

/** The clients name no setting for an outage or a refusal, since in a run those are seldom the operator's doing. */
function naming(settings: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ProviderError) || /[A-Z]_(URL|KEY|MODEL)(_BASE|_CORE|_PRO)?\b/.test(error.message))
      throw error;
    throw new ProviderError(error.reach, `${error.message} Check ${settings}.`);
  };
}

function unbilled(signal: AbortSignal): WorkContext {
  return { signal, spend: () => undefined, warn: () => undefined };
}
