import { oneLine, type Prompt, today } from './layout.js';
import { listOf, objectOf, text } from './shapes.js';

const INSTRUCTIONS = `You turn a request to find things into a checklist. Each candidate will be checked against it by a reader who sees the checklist and documents about the candidate, but not the request.

entity_type: a plural noun for the kind of thing wanted, such as "companies", "people" or "research papers".

match_conditions: the requirements in the request, usually one to five. A candidate must meet them all.
- One fact a condition. Alternatives ("in France or Spain") stay together in one condition.
- Add nothing that was not asked for, and drop nothing that was. Keep names, numbers and units as given.
- Keep relative dates ("in the last two years") as they are. The reader knows the date, and may use the checklist again later.
- Word an exclusion with "not" or "never".
- How many results are wanted, and what to report about each, are not conditions.
- If the request names only a kind of thing, the one condition is being of that kind.
- name: short, unique, in snake_case.
- description: one sentence that stands alone, such as "Company must be headquartered in Norway."`;

export interface DraftReply {
  entity_type: string;
  match_conditions: { name: string; description: string }[];
}

export function draftPrompt(objective: string): Prompt {
  return {
    name: 'draft',
    instructions: INSTRUCTIONS,
    input: `${today()}\nRequest: ${oneLine(objective)}`,
    schema: objectOf({ entity_type: text, match_conditions: listOf(objectOf({ name: text, description: text })) }),
    maxOutputTokens: 1_500,
  };
}
