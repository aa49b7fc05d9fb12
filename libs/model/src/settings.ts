export type Tier = 'base' | 'core' | 'pro';

export interface ModelSettings {
  /** Unset: OpenAI itself. */
  baseUrl?: string;
  /** Unset: a server that needs no key. */
  apiKey?: string;
  models: Record<Tier, string>;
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
