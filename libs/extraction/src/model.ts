import { InvalidInputError } from '#contract';
import type { ModelClient, Tier } from '#model';

const TIER = 'core';

/** The model that parsing uses. */
export interface Model {
  id: string;
  client: ModelClient;
  tier: Tier;
}

export function modelOf(client: ModelClient | null): Model | null {
  return client && { id: client.modelOf(TIER), client, tier: TIER };
}

/** `field` is the part of the request that cannot be served, and `need` ends with the model that it needs. */
export function noModelError(field: string, need: string): InvalidInputError {
  const fix = 'Set OPENAI_API_KEY, or OPENAI_BASE_URL and MUSTER_MODEL, where Muster runs.';
  return new InvalidInputError([{ loc: ['body', field], msg: `${need}, and none is set. ${fix}`, type: 'no_model' }]);
}
