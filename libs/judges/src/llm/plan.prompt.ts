import { languageName } from '#evidence';
import type { Brief } from '../judge.js';
import { keyOf, listFields, oneLine, type Prompt, today } from './layout.js';
import { listOf, objectOf, text } from './shapes.js';

const INSTRUCTIONS = `You write keyword queries that find documents about entities which meet some conditions. The search engine matches words and their inflections. It knows no synonyms and no operators, and cannot compare numbers.

For each condition, list queries, best first:
- A query is one to three words that a passage showing the condition to be met would contain. Write what the document would say, not what the condition says.
- Make each query a different way of saying it: a synonym, an abbreviation, a typical field label, or an instance (a city for its country, a product for its industry).
- Leave out the kind of entity and words such as "must" or "located".
- For a threshold or a range, use the words that stand next to the figure ("founded", "employees").
- For a condition that an event or a possession be absent, give an empty list.
- For one that rules out a place, a date or a size, use the words that would state the entity's own ("headquartered").
- If a language is given, the documents are in that language: write the queries as they would.`;

export type PlanReply = Record<string, string[]>;

export function planPrompt({ objective, entityType, conditions }: Brief, breadth: number, language?: string): Prompt {
  return {
    name: 'plan',
    instructions: INSTRUCTIONS,
    input: [
      today(),
      `Request: ${oneLine(objective)}`,
      `Kind of entity: ${oneLine(entityType)}`,
      `Queries for each condition: at most ${breadth}`,
      ...(language ? [`Language: ${languageName(language)}`] : []),
      '',
      'Conditions:',
      ...listFields(conditions),
    ].join('\n'),
    schema: objectOf(Object.fromEntries(conditions.map((_, index) => [keyOf(index), listOf(text)]))),
    maxOutputTokens: 100 + (language ? 25 : 15) * breadth * conditions.length,
  };
}
