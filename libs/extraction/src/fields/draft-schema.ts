import { clip, type JsonObject, toStorable, type WorkContext } from '#contract';
import { draftOutputSchema } from '#judges';
import { PromptTooLongError } from '#model';
import type { Model } from '../model.js';
import { AUTO_REQUEST } from './auto.prompt.js';

const SAMPLE_CHARS = 24_000;
const LEAST_SAMPLE_CHARS = 1_000;

/** The schema for content that came without fields. */
export async function draftSchema(
  { text, prompt }: { text: string; prompt: string | undefined },
  model: Model,
  context: WorkContext,
): Promise<JsonObject> {
  for (let chars = Math.min(text.length, SAMPLE_CHARS); ; chars = Math.floor(chars / 2)) {
    try {
      const sample = sampleOf(text, chars);
      const schema = await draftOutputSchema({ request: prompt ?? AUTO_REQUEST, sample }, model, context);
      if (sample !== text) {
        context.warn({
          type: 'sampled',
          message: `The fields were chosen from ${chars} characters of the start and end.`,
        });
      }
      return schema;
    } catch (error) {
      if (!(error instanceof PromptTooLongError) || chars / 2 < LEAST_SAMPLE_CHARS) throw error;
    }
  }
}

/** Totals and signatures stand at the end. */
function sampleOf(text: string, chars: number): string {
  if (text.length <= chars) return text;
  const tail = Math.floor(chars / 4);
  return `${clip(text, chars - tail)}\n[...]\n${toStorable(text.slice(-tail))}`;
}
