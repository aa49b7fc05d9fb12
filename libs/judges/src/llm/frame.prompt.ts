import type { TaskBrief } from '../judge.js';
import { listFields, oneLine, type Prompt, today } from './layout.js';
import { listOf, objectOf, text, textOrNull } from './shapes.js';

const INSTRUCTIONS = `You prepare a research request for a reader who will answer it from documents. Do not answer it yourself.

- name: if the request is about one named thing, such as a company, person, place or product, that name as documents would write it, with nothing added. Otherwise its topic, in two to eight words.
- kind: for a named thing, a plural noun for what it is, such as "companies". Null for a topic, which includes a comparison or a list of several things.
- url: the thing's own web address, only if the request gives it. Otherwise null.
- queries: web searches that together lead to every part of the answer, best first. Each is three to eight plain words, with no operators, and includes whatever the request gives to tell the thing from its namesakes.`;

export interface FrameReply {
  name: string;
  kind: string | null;
  url: string | null;
  queries: string[];
}

export function framePrompt({ request, fields }: TaskBrief, count: number): Prompt {
  return {
    name: 'frame',
    instructions: INSTRUCTIONS,
    input: [
      today(),
      `Request: ${oneLine(request)}`,
      `Queries wanted: at most ${count}`,
      ...(fields.length > 0 ? ['', 'Values to find:', ...listFields(fields)] : []),
    ].join('\n'),
    schema: objectOf({ name: text, kind: textOrNull, url: textOrNull, queries: listOf(text) }),
    maxOutputTokens: 200 + 30 * count,
  };
}
