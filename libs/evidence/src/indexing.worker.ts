import { type Packed, PackedList, type Passage, splitPassages } from '#documents';
import { indexWords, type WordIndex } from './word-index.js';

/** A passage without its text, and without its headings where they are those of the one before. */
export type Outline = Omit<Passage, 'text' | 'headings'> & Partial<Pick<Passage, 'headings'>>;

export interface Indexed {
  outlines: Packed<Outline>;
  words: WordIndex;
}

export default function index(text: string): Indexed {
  const passages = splitPassages(text);
  const outlines = passages.map(({ kind, start, end, lead, headings }, place) => {
    const isSame = headings.join('\n') === passages[place - 1]?.headings.join('\n');
    return { kind, start, end, lead, ...(!isSame && { headings }) };
  });
  return { outlines: PackedList.from<Outline>(outlines).packed, words: indexWords(passages) };
}
