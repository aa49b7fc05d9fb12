import type { WorkContext } from '#contract';
import { ImageRefusedError, type ModelImage } from '#model';
import type { Model } from '../model.js';
import { badContent } from './content.js';
import { transcribePrompt, type TranscribeReply } from './transcribe.prompt.js';

/** The image as text that can be stored and quoted. `wanted` says what the description must not leave out. */
export async function transcribe(
  { image, wanted }: { image: ModelImage; wanted: string },
  { id, client, tier }: Model,
  context: WorkContext,
): Promise<string> {
  const reply: unknown = await client
    .ask({ ...transcribePrompt(image, wanted), tier }, context)
    .catch((error: unknown) => {
      throw error instanceof ImageRefusedError ? badContent(error.message) : error;
    });
  const { text, description, seen } = reply as TranscribeReply;
  if (!seen || !(text + description).trim()) {
    throw badContent(
      `The model "${id}" saw nothing in the image. Check that the image is not blank, and that MUSTER_MODEL or MUSTER_MODEL_${tier.toUpperCase()} names a model with vision.`,
    );
  }
  context.warn({
    type: 'transcribed',
    message: 'The image was put into words by the model. Quotes come from that transcription, which may be wrong.',
  });
  return [text.trim(), description.trim() && `## Description of the image\n\n${description.trim()}`]
    .filter(Boolean)
    .join('\n\n');
}
