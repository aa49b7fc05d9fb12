import { clip, LIMITS, type WorkContext } from '#contract';
import type { Passage } from '#documents';
import { PromptTooLongError } from '#model';
import { Name } from './evidence/naming.js';
import type { Brief, Judge, Mention } from './judge.js';
import { urlWrittenIn } from './sites/written-url.js';

/** A part is as much prose as one harvesting call reads. */
const PART_CHARS = 6_000;

export function partOf(passage: Passage): number {
  return Math.floor(passage.start / PART_CHARS);
}

/** The entities that a stretch of prose names. A name or a URL that is not in the text is dropped. */
export async function harvest(
  brief: Brief,
  text: { title: string; passages: Passage[] },
  judge: Judge,
  context: WorkContext,
): Promise<Mention[]> {
  const { title, passages } = text;
  let mentions: Mention[];
  try {
    mentions = await judge.harvest(brief, text, context);
  } catch (error) {
    if (!(error instanceof PromptTooLongError) || passages.length < 2) throw error;
    const middle = Math.ceil(passages.length / 2);
    return [
      ...(await harvest(brief, { title, passages: passages.slice(0, middle) }, judge, context)),
      ...(await harvest(brief, { title, passages: passages.slice(middle) }, judge, context)),
    ];
  }

  const written = [title, ...passages.flatMap((passage) => [...passage.headings, passage.text])].join('\n');
  return mentions
    .filter(({ name }) => name.length <= LIMITS.nameChars && new Name(name).occursIn(written))
    .map(({ name, url, description, fits }) => ({
      fits,
      name: name.trim(),
      url: url && urlWrittenIn(written, url),
      description: description && clip(description, 300),
    }));
}
