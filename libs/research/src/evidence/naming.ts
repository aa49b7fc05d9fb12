import type { Passage } from '#documents';
import { parseName, wordsOf } from '../identity/entity-name.js';
import { UNSPACED } from '../words.js';
import { sentencesOf, type Span } from './sentences.js';

const ADVERBIAL = String.raw`(?:In|On|At|By|As|For|From|With|Since|After|Before|During|Until|Unlike|Like|Through|Over|Although|While|When|Today|Now|Then|Later|Last|This|Each|Every|Also|And|But|Yet|However|Further\w*|Moreover|\p{L}{3,}ly)`;
const OPENING = String.raw`(?:(?:${ADVERBIAL}|\p{L}{3,}(?:ed|ing))\b[^.;]{0,60}?,\s+|${ADVERBIAL}(?:\s+[\p{Ll}\d]\S*){0,3}?\s+)`;
const STAND_IN = String.raw`(?:(?:[Ii]ts?|[Tt]hey|[Tt]heir|[Hh]e|[Hh]is|[Ss]he|[Hh]er|[Ww]e|[Oo]ur)\b|(?:[Tt]he|[Tt]his)\s+\p{Ll})`;
/** How a sentence opens when it goes on about what the one before it named: "It", "In 2020, the firm", not "Bolt says it". */
const CARRIES_ON = new RegExp(`^${OPENING}?${STAND_IN}`, 'u');

/** A heading with one of these stands over other entities than the one it names. */
const OF_OTHERS =
  /\b(?:alternatives?|competitors?|rivals?|vs|versus|similar|like|customers|clients|partners|suppliers|investors)\b/g;
/** South Sudan is not Sudan. */
const NAME_PREFIX = /\b(?:(?:North|South|East|West)(?:ern)?|New) (?=\p{Lu})/gu;
const ENTRY = /^\s*(?:[-*+•] |\d+[.)] |\|)/;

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

  /** Whether every sentence of the span is about this entity. */
  isSubjectOf(passage: Passage, span: Span): boolean {
    const sentences = sentencesOf(passage.text).filter(({ start, end }) => start < span.end && end > span.start);
    return sentences.every(({ start }) => this.isSubjectAt(passage, start));
  }

  /** Whether the sentence at `offset` is about this entity, and not about another that the passage also names. */
  isSubjectAt(passage: Passage, offset: number): boolean {
    if (this.hasColumnIn(passage)) return this.isInOwnColumn(passage, offset);
    if (this.headsSection(passage.headings)) return true;
    const sentences = sentencesOf(passage.text).flatMap(({ start, end }) =>
      start <= offset ? passage.text.slice(start, end) : [],
    );
    // After its name, a list's entry goes on in fragments: "Acme. Makes anvils. Founded in 1900."
    if (ENTRY.test(passage.text) && this.standsIn(sentences[0] ?? '')) return true;
    for (const sentence of sentences.reverse()) {
      if (this.standsIn(sentence)) return true;
      if (!CARRIES_ON.test(sentence)) return false;
    }
    return false;
  }

  /** As a name of its own, and not as the end of another. */
  private standsIn(text: string): boolean {
    return this.occursIn(text.replace(NAME_PREFIX, (prefix) => (this.hasWord(prefix) ? prefix : prefix.trim())));
  }

  private headsSection(headings: string[]): boolean {
    const last = headings.findLastIndex((heading) => this.standsIn(heading));
    const others = headings.slice(last).join(' ').toLowerCase().match(OF_OTHERS) ?? [];
    return last >= 0 && others.every((word) => this.hasWord(word));
  }

  private hasWord(word: string): boolean {
    return this.core.split(' ').includes(word.trim().toLowerCase());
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
