import { RUNS } from '../../test/support/api.js';
import { ANVILS, anvilRun, EMPLOYEES, NORWAY } from '../../test/support/makers.js';
import { staffTask, TASKS } from '../../test/support/tasks.js';

/** Every run carries a tag of its own into each of its prompts, so that the model can tell a repeat from another run. */
export const TAG = / trial\d+/;

const CANDIDATE_TYPES = ['generated', 'matched', 'unmatched', 'discarded', 'enriched'];
const EVERY_EVENT = ['findall.status', ...CANDIDATE_TYPES.map((type) => `findall.candidate.${type}`)];

export interface Shape {
  path: string;
  body(tag: string, webhookUrl: string): object;
}

function run(changes: object): Shape {
  return {
    path: RUNS,
    body: (tag, url) =>
      anvilRun({ ...changes, entity_type: `companies ${tag}`, webhook: { url, event_types: EVERY_EVENT } }),
  };
}

const enrichments = [{ output_schema: EMPLOYEES }];

/** The kinds of work in a trial. Each has one right result, whatever order its steps finish in. */
export const SHAPES: Record<string, Shape> = {
  'first five': run({ match_limit: 5 }),
  'first five, enriched': run({ match_limit: 5, enrichments }),
  'every match': run({ match_limit: 50 }),
  'two conditions, enriched': run({ match_limit: 50, match_conditions: [ANVILS, NORWAY], enrichments }),
  task: { path: TASKS, body: (tag, url) => staffTask({ input: `Alder Forge ${tag}`, webhook: { url } }) },
};
