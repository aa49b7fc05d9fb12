import { RUNS } from '../../test/support/api.js';
import { ANVILS, anvilRun, EMPLOYEES, NORWAY } from '../../test/support/makers.js';
import { staffTask, TASKS } from '../../test/support/tasks.js';

/** Every run carries a tag of its own into each of its prompts, so that the model can tell a repeat from another run. */
export const TAG = / trial\d+/;

export const tagIn = (text: string) => TAG.exec(text)?.[0].trim() ?? '';

/** Every call and every search costs a cent. */
export const CALL_USAGE = { prompt_tokens: 1_000, completion_tokens: 100 };
export const PRICES = { models: { 'stand-in': { input: 5, output: 50 } }, searches: { searxng: 10 } };

const CANDIDATE_TYPES = ['generated', 'matched', 'unmatched', 'discarded', 'enriched'];
const EVERY_EVENT = ['findall.status', ...CANDIDATE_TYPES.map((type) => `findall.candidate.${type}`)];

export interface Shape {
  path: string;
  body(tag: string, webhookUrl: string): object;
  /** For one with a cap: the shape without it, whose matches it must get, and whether the cap is reached. */
  capped?: { like: string; runsOut: boolean };
}

function run(changes: object): Shape {
  return {
    path: RUNS,
    body: (tag, url) =>
      anvilRun({ ...changes, entity_type: `companies ${tag}`, webhook: { url, event_types: EVERY_EVENT } }),
  };
}

const enrichments = [{ output_schema: EMPLOYEES }];

const fiveEnriched = { match_limit: 5, enrichments };

function capped(max_cost_usd: number, runsOut: boolean): Shape {
  return { ...run({ ...fiveEnriched, max_cost_usd }), capped: { like: 'first five, enriched', runsOut } };
}

export const WEB_SHAPE = 'on the web';

/** The kinds of work in a trial. Each has one right result, whatever order its steps finish in. */
export const SHAPES: Record<string, Shape> = {
  'first five': run({ match_limit: 5 }),
  'first five, enriched': run(fiveEnriched),
  'every match': run({ match_limit: 50 }),
  'two conditions, enriched': run({ match_limit: 50, match_conditions: [ANVILS, NORWAY], enrichments }),
  'within its cap': capped(100, false),
  // The plan and one judgement reach the cap, so however many calls are in flight by then, no enrichment can start.
  'out of funds': capped(0.015, true),
  [WEB_SHAPE]: run({ match_limit: 50, match_conditions: [ANVILS, NORWAY], sources: ['web'] }),
  task: { path: TASKS, body: (tag, url) => staffTask({ input: `Alder Forge ${tag}`, webhook: { url } }) },
};
