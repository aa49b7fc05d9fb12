import { clip, LIMITS, type WorkContext } from '#contract';
import type { Passage } from '#documents';
import { Name, type SourceText } from '#evidence';
import { urlWrittenIn } from '#identity';
import type { Brief, DocumentPart, HarvestedName, Judge } from '#judges';
import { PromptTooLongError } from '#model';

const OPENING_CHARS = 600;

/** The entities that these consecutive passages name. A name or a URL that is not in the text is dropped. */
export async function harvest(
  brief: Brief,
  source: SourceText,
  passages: Passage[],
  judge: Judge,
  context: WorkContext,
): Promise<HarvestedName[]> {
  const text: DocumentPart = { title: source.title, passages, opening: openingFor(source, passages) };
  let mentions: HarvestedName[];
  try {
    mentions = await judge.harvest(brief, text, context);
  } catch (error) {
    if (!(error instanceof PromptTooLongError) || passages.length < 2) throw error;
    const middle = Math.ceil(passages.length / 2);
    return [
      ...(await harvest(brief, source, passages.slice(0, middle), judge, context)),
      ...(await harvest(brief, source, passages.slice(middle), judge, context)),
    ];
  }

  const writtenIn = (some: Passage[]) =>
    [text.title, ...some.flatMap((passage) => [...passage.headings, passage.text])].join('\n');
  // A later part may speak only of "we", and is still about the one whom the opening names.
  const [written, withOpening] = [writtenIn(passages), writtenIn([...(text.opening ?? []), ...passages])];
  return mentions
    .filter(
      ({ name, isSubject }) =>
        name.length <= LIMITS.nameChars && new Name(name).occursIn(isSubject ? withOpening : written),
    )
    .map(({ name, url, description, ...rest }) => ({
      ...rest,
      name: name.trim(),
      url: url && urlWrittenIn(withOpening, url),
      description: description && clip(description, 300),
    }));
}

/** What a reader who had begun at the top would still have in mind. */
function openingFor(source: SourceText, [first]: Passage[]): Passage[] {
  const end = Math.min(first?.start ?? 0, OPENING_CHARS);
  const top = source.passages.slice(0, source.placeOf(end) + 1).filter(({ start }) => start < end);
  const lead = first?.lead === undefined ? undefined : source.passages[source.placeOf(first.lead)];
  return [...new Set([...top, ...(lead ? [lead] : [])])].map((passage) => ({
    ...passage,
    text: clip(passage.text, OPENING_CHARS),
  }));
}
