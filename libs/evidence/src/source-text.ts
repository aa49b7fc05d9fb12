import { type PageLink, type Passage, splitPassages } from '#documents';
import { indexInThread } from './indexing.js';
import { languageOf } from './language.js';
import { indexWords, lastAtMost, lookUp, type Postings, type WordIndex } from './word-index.js';

/** Indexing this much takes a few milliseconds, which is less than the trip to a thread. */
const LARGE_SOURCE_CHARS = 64_000;

export interface SourceContent {
  url: string;
  title: string;
  text: string;
  /** Of an uploaded document. A web page's links are kept with the page. */
  links?: PageLink[] | null;
}

/** A stored source, split into passages and indexed once so that many questions can be asked of it. */
export class SourceText {
  readonly url: string;
  readonly title: string;
  readonly text: string;
  readonly links: PageLink[];
  readonly passages: Passage[];
  private words: WordIndex | undefined;
  private detected: string | null | undefined;

  /** For text of any size, use `SourceText.load`. */
  constructor(
    readonly id: string,
    { url, title, text, links }: SourceContent,
    indexed?: { passages: Passage[]; words: WordIndex },
  ) {
    [this.url, this.title, this.text, this.links] = [url, title, text, links ?? []];
    this.passages = indexed?.passages ?? splitPassages(text);
    this.words = indexed?.words;
  }

  static async load(id: string, content: SourceContent): Promise<SourceText> {
    const { text } = content;
    return new SourceText(id, content, text.length > LARGE_SOURCE_CHARS ? await indexInThread(text) : undefined);
  }

  get language(): string | null {
    if (this.detected === undefined) this.detected = languageOf(this.text);
    return this.detected;
  }

  lookUp(word: string): Postings[] {
    return lookUp((this.words ??= indexWords(this.passages)), word);
  }

  /** The place of the passage that holds this offset, or of the last one before it. */
  placeOf(offset: number): number {
    return lastAtMost(this.passages.length, (place) => this.passages[place]?.start ?? 0, offset);
  }
}

/** A source that says something about a subject. `own` means that all of it does. */
export interface Evidence {
  source: SourceText;
  own: boolean;
}

/** Where an accepted quote stands in its source's text. */
export interface QuotePlace {
  sourceId: string;
  start: number;
  end: number;
}
