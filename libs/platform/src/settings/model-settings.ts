import { type ModelSettings, OPENAI_MODELS, type Tier } from '#model';
import { SettingError, type Variables } from './variables.js';

const HTTP = ['http', 'https'];

/** Null when no model is set, which selects the rules judge. */
export function readModelSettings(variables: Variables): ModelSettings | null {
  const apiKey = variables.text('OPENAI_API_KEY');
  const baseUrl = variables.url('OPENAI_BASE_URL', HTTP);
  const fallback = readFallback(variables);
  const chosen = (tier: Tier) => variables.text(`MUSTER_MODEL_${tier.toUpperCase()}`) ?? variables.text('MUSTER_MODEL');

  if (!apiKey && !baseUrl) {
    if (!(chosen('base') ?? chosen('core') ?? chosen('pro') ?? fallback)) return null;
    throw new SettingError('A model is named but no server is. Set OPENAI_API_KEY, OPENAI_BASE_URL or both.');
  }
  const model = (tier: Tier) => chosen(tier) ?? OPENAI_MODELS[tier];
  const harvester = variables.matching('MUSTER_CORE_HARVEST', /^(base|core)$/, 'base or core');
  return {
    apiKey,
    baseUrl,
    fallback,
    models: { base: model('base'), core: model('core'), pro: model('pro') },
    // Only of OpenAI's own models is it known that the base one exists and is fit for it.
    harvestsOnBase: harvester ? harvester === 'base' : !(baseUrl ?? chosen('base') ?? chosen('core')),
    concurrency: variables.integer('MUSTER_MODEL_CONCURRENCY', 16, 1, 1000),
    timeoutMs: variables.milliseconds('MUSTER_MODEL_TIMEOUT_SECONDS', 120),
  };
}

function readFallback(variables: Variables): ModelSettings['fallback'] {
  const model = variables.text('MUSTER_FALLBACK_MODEL');
  const baseUrl = variables.url('MUSTER_FALLBACK_BASE_URL', HTTP);
  const apiKey = variables.text('MUSTER_FALLBACK_API_KEY');
  if (model && (baseUrl ?? apiKey)) return { model, baseUrl, apiKey };
  if (!(model ?? baseUrl ?? apiKey)) return undefined;
  throw new SettingError(
    'A fallback needs MUSTER_FALLBACK_MODEL, and MUSTER_FALLBACK_BASE_URL, MUSTER_FALLBACK_API_KEY or both.',
  );
}
