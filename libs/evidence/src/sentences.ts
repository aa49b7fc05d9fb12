import { remembering } from '#identity';

const segmenter = new Intl.Segmenter('en', { granularity: 'sentence' });

/** Company suffixes, titles and initials, after which a capital letter seldom starts a sentence. */
const ABBREVIATION =
  /(?:^|[\s.(])(?:\p{Lu}|Co|Dr|Mrs?|Ms|No|Prof|St|Mt|Gen|Lt|Col|Capt|Rev|Sen|Gov|Bros|ca?|vs?)\.\s*$/u;

/** ASCII with no mark that could end a sentence, as most fields are, has no need of the slow segmenter. */
const UNBROKEN = /^[^.!?\u0080-\uffff]+$/;

export interface Span {
  start: number;
  end: number;
}

/** Whole sentences, and the words in them that were quoted. */
export interface QuoteSpan extends Span {
  quoted?: Span;
}

/** The sentences of one passage, without the white space between them. */
export const sentencesOf = remembering((text): readonly Span[] => {
  if (UNBROKEN.test(text)) return [{ start: 0, end: text.trimEnd().length }];
  const sentences: Span[] = [];
  let start = 0;
  // Inside a passage a line break is only wrapping.
  for (const { segment, index } of segmenter.segment(text.replace(/[\r\n]/g, ' '))) {
    const next = index + segment.length;
    if (next < text.length && ABBREVIATION.test(segment)) continue;
    sentences.push({ start, end: index + segment.trimEnd().length });
    start = next;
  }
  return sentences;
});
