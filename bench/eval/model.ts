import { MODEL_TIERS, type ModelSettings, type Tier } from '#model';
import { type ModelCall, type ModelServerOptions, startModelServer } from '../../test/stand-ins/model-server.js';
import { readingModel } from '../../test/stand-ins/reading-model.js';
import type { Env } from '../../test/support/muster.js';
import type { Closing } from '../closing.js';

const STAND_IN = 'stand-in';
export const GOLD = 'gold';

export function startStandInModel(
  closing: Closing,
  answered?: (call: ModelCall, reply: object) => void,
): Promise<ModelSettings> {
  return serveModel(STAND_IN, closing, async (call) => {
    const reply = await readingModel(call);
    answered?.(call, reply);
    return reply;
  });
}

/** A model server on loopback, which serves every tier under one id. */
export async function serveModel(
  id: string,
  closing: Closing,
  answer: ModelServerOptions['answer'],
): Promise<ModelSettings> {
  const server = await startModelServer({
    answer(call) {
      // The server keeps every request for tests to inspect, which over a long evaluation would fill the memory.
      server.requests.length = 0;
      return answer(call);
    },
  });
  closing.add(server.close);
  return { baseUrl: server.url, models: { base: id, core: id, pro: id }, concurrency: 16, timeoutMs: 120_000 };
}

export function judgeLabel(model: ModelSettings | null, tier: Tier): string {
  if (!model) return 'rules judge';
  const id = model.models[tier];
  if (id === GOLD) return 'gold judge (always right, so it measures the search)';
  return id === STAND_IN ? 'stand-in model (measures the pipeline, not a model)' : `model ${id}`;
}

/** The settings that give a server this model and say nothing of search. */
export function modelEnv(model: ModelSettings | null): Env {
  if (!model) return {};
  return {
    ...Object.fromEntries(MODEL_TIERS.flatMap((tier) => Object.entries(tierEnv(model, tier)))),
    OPENAI_API_KEY: model.apiKey ?? '',
    OPENAI_BASE_URL: model.baseUrl ?? '',
    MUSTER_CORE_HARVEST: model.harvestsOnBase ? 'base' : 'core',
    MUSTER_MODEL_CONCURRENCY: `${model.concurrency}`,
    MUSTER_MODEL_TIMEOUT_SECONDS: `${model.timeoutMs / 1000}`,
    MUSTER_FALLBACK_MODEL: model.fallback?.model ?? '',
    MUSTER_FALLBACK_BASE_URL: model.fallback?.baseUrl ?? '',
    MUSTER_FALLBACK_API_KEY: model.fallback?.apiKey ?? '',
    MUSTER_FALLBACK_REASONING_EFFORT: model.fallback?.effort ?? '',
  };
}

function tierEnv({ models, servers, efforts }: ModelSettings, tier: Tier): Env {
  const suffix = tier.toUpperCase();
  return {
    [`MUSTER_MODEL_${suffix}`]: models[tier],
    [`MUSTER_MODEL_URL_${suffix}`]: servers?.[tier]?.baseUrl ?? '',
    [`MUSTER_MODEL_KEY_${suffix}`]: servers?.[tier]?.apiKey ?? '',
    [`MUSTER_MODEL_CONCURRENCY_${suffix}`]: `${servers?.[tier]?.concurrency ?? ''}`,
    [`MUSTER_REASONING_EFFORT_${suffix}`]: efforts?.[tier] ?? '',
  };
}
