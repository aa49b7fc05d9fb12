import type { Generator } from '#contract';
import type { Tier } from '#model';

export interface Effort {
  model: Tier;
  /** Queries planned for each condition. */
  breadth: number;
  /** Records and parts of prose considered. */
  leads: number;
  /** Web queries planned in each round. */
  queries: number;
  /** Rounds in a row, or result pages of one query, that may bring no match. */
  barren: number;
  /** Pages followed in one paginated list. */
  listPages: number;
  /** Pages read on a candidate's own site, besides the first. */
  sitePages: number;
  /** Tries without a match after which the run gives up. */
  patience: number;
  /** Documents read about one candidate. */
  documents: number;
  /** Text shown to the model in one call. */
  passageChars: number;
  /** Further calls for fields left undecided. */
  followUps: number;
  /** Times that the model may choose MCP tools for one subject, and the calls it may make in all. */
  toolRounds: number;
  toolCalls: number;
}

const base: Effort = {
  model: 'base',
  breadth: 2,
  leads: 5_000,
  queries: 4,
  barren: 1,
  listPages: 10,
  sitePages: 2,
  patience: 50,
  documents: 3,
  passageChars: 3_000,
  followUps: 0,
  toolRounds: 2,
  toolCalls: 3,
};

export const TIERS: Record<Generator, Effort> = {
  preview: base,
  base,
  core: {
    model: 'core',
    breadth: 4,
    leads: 25_000,
    queries: 8,
    barren: 2,
    listPages: 50,
    sitePages: 3,
    patience: 150,
    documents: 6,
    passageChars: 5_000,
    followUps: 1,
    toolRounds: 3,
    toolCalls: 6,
  },
  pro: {
    model: 'pro',
    breadth: 8,
    leads: 100_000,
    queries: 16,
    barren: 3,
    listPages: 200,
    sitePages: 6,
    patience: 400,
    documents: 12,
    passageChars: 10_000,
    followUps: 2,
    toolRounds: 5,
    toolCalls: 12,
  },
};

/** An enrichment's `processor` may be any of Parallel's Task processors. */
export const PROCESSOR = /^(preview|lite|base|core|core2x|pro|ultra|ultra[248]x)(-fast)?$/;

export function effortOfProcessor(processor: string): Effort {
  if (processor.startsWith('core')) return TIERS.core;
  return /^(pro|ultra)/.test(processor) ? TIERS.pro : TIERS.base;
}
