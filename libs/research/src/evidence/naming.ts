import type { Passage } from '#documents';
import { parseName, wordsOf } from '../identity/entity-name.js';
import { UNSPACED } from '../words.js';
import { sentencesOf, type Span } from './sentences.js';

/** How a sentence opens when it goes on about what the one before it named. */
const CARRIES_ON =
  /^(?:(?:\S+\s+){0,8}?(?:it|its|they|their|he|his|she|her|we|our)\b|(?:[^,]{0,60},\s+)?(?:[Tt]he|[Tt]his)\s+\p{Ll}|(?:Its?|They|Their|He|His|She|Her|We|Our)\b)/u;

/** What stands over the column that says what each row of a comparison is about. */
const ROW_LABELS = /^(?:features?|attributes?|criteri(?:a|on)|aspects?|metrics?|year)?$/;

/** Recognises an entity's name in text, whatever its case, accents, punctuation or legal form. */
export class Name {
  /** Equal for two spellings of one name. */
  readonly key: string;
  /** The name's words without its legal form. */
  private readonly core: string;
  /** The start of the name as written, up to its legal form: what to search for. */
  readonly written: string;

  constructor(name: string) {
    const { key, words } = parseName(name);
    this.key = key;
    this.core = words.join(' ');
    const parts = name.split(/\s+/, 30);
    const length = parts.findIndex((_, index) =>
      wordsOf(parts.slice(0, index + 1).join(' '))
        .join(' ')
        .endsWith(this.core),
    );
    this.written = length < 0 ? name : parts.slice(0, length + 1).join(' ');
  }

  occursIn(text: string): boolean {
    const spaced = (words: string) => ` ${words.replace(UNSPACED, ' $& ')} `.replace(/ {2,}/g, ' ');
    // "Acme's" names Acme, but "Lloyd's" may be the name itself.
    const readings = new Set([text, text.replace(/['’]s\b/g, '')]);
    return (
      this.core !== '' &&
      [...readings].some((reading) => spaced(wordsOf(reading).join(' ')).includes(spaced(this.core)))
    );
  }

  /** Whether a passage of someone else's document may be shown as evidence about this entity. */
  concerns(passage: Passage): boolean {
    return [passage.text, ...passage.headings].some((text) => this.occursIn(text));
  }

  /** Whether the sentence at `offset` is about this entity, and not about another that the passage also names. */
  isSubjectAt(passage: Passage, offset: number): boolean {
    if (this.hasColumnIn(passage)) return this.isInOwnColumn(passage, offset);
    if (passage.headings.some((heading) => this.occursIn(heading))) return true;
    const sentences = sentencesOf(passage.text).filter(({ start }) => start <= offset);
    for (const { start, end } of sentences.reverse()) {
      const sentence = passage.text.slice(start, end);
      if (this.occursIn(sentence)) return true;
      if (!CARRIES_ON.test(sentence)) return false;
    }
    return false;
  }

  /** Whether the passage is a row of a table that gives this entity a column, so that other cells may be of others. */
  hasColumnIn({ text, headings }: Passage): boolean {
    const header = headings.at(-1) ?? '';
    if (!header.includes('|')) return false;
    const [first, ...others] = cellsOf(header);
    if (!header.startsWith('|') && cellsOf(text).length !== others.length + 1) return false;
    // "Acme model" over the first column makes the whole table Acme's.
    return parseName(first?.text ?? '').key === this.key || others.some((cell) => this.occursIn(cell.text));
  }

  /** A quote is widened to its sentence, so every cell that the sentence reaches must hold for this entity. */
  private isInOwnColumn({ text, headings }: Passage, offset: number): boolean {
    const [heads, cells] = [cellsOf(headings.at(-1) ?? ''), cellsOf(text)];
    // In a piece of a long row there is no telling which column a cell is in.
    if (cells.length !== heads.length) return false;
    const own = cells.filter((_, column) => this.occursIn(heads[column]?.text ?? '')).map((cell) => cell.text);
    const hasLabels = ROW_LABELS.test(wordsOf(heads[0]?.text ?? '').join(' '));
    const end = sentencesOf(text).find((sentence) => sentence.end > offset)?.end ?? text.length;
    const reached = cells.slice(hasLabels ? 1 : 0).filter((cell) => cell.end > offset && cell.start < end);
    return reached.length > 0 && reached.every((cell) => own.includes(cell.text));
  }
}

function cellsOf(row: string): (Span & { text: string })[] {
  return [...row.matchAll(/(?:\\\||[^|])+|(?<=\|)(?=\|)/g)].map(({ 0: cell, index }) => ({
    text: cell.trim(),
    start: index,
    end: index + cell.trimEnd().length,
  }));
}
