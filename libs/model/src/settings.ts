export type Tier = 'base' | 'core' | 'pro';

export interface ModelSettings {
  /** Unset: OpenAI itself. */
  baseUrl?: string;
  /** Unset: a server that needs no key. */
  apiKey?: string;
  models: Record<Tier, string>;
  /** A `core` run leaves harvesting to the `base` model. */
  harvestsOnBase?: boolean;
  /** The most calls in flight to one server. */
  concurrency: number;
  /** The deadline of one attempt, to the last byte of its reply. */
  timeoutMs: number;
  fallback?: { baseUrl?: string; apiKey?: string; model: string };
}

export const OPENAI_MODELS: Record<Tier, string> = {
  base: 'gpt-6-luna',
  core: 'gpt-6.1-terra',
  pro: 'gpt-6.2-sol',
};

/** One server, with the names of the settings that an error about it should point to. */
export interface ServerSettings {
  baseUrl?: string;
  apiKey?: string;
  concurrency: number;
  timeoutMs: number;
  names: SettingNames;
}

export interface SettingNames {
  /** What a message calls the server. */
  server: string;
  baseUrl: string;
  apiKey: string;
  model(tier: Tier): string;
}

export const PRIMARY_NAMES: SettingNames = {
  server: 'The model server',
  baseUrl: 'OPENAI_BASE_URL',
  apiKey: 'OPENAI_API_KEY',
  model: (tier) => `MUSTER_MODEL or MUSTER_MODEL_${tier.toUpperCase()}`,
};

export const FALLBACK_NAMES: SettingNames = {
  server: 'The fallback model server',
  baseUrl: 'MUSTER_FALLBACK_BASE_URL',
  apiKey: 'MUSTER_FALLBACK_API_KEY',
  model: () => 'MUSTER_FALLBACK_MODEL',
};
