import { type Passage, splitPassages } from '#documents';
import { termsOf } from '../words.js';

/** A stored source, split into passages once so that many questions can be asked of it. */
export class SourceText {
  readonly passages: Passage[];
  private readonly terms = new Map<number, Set<string>>();

  constructor(
    readonly id: string,
    readonly url: string,
    readonly title: string,
    text: string,
  ) {
    this.passages = splitPassages(text);
  }

  termsIn(passage: Passage): Set<string> {
    const terms = this.terms.get(passage.start) ?? new Set(termsOf([...passage.headings, passage.text].join(' ')));
    this.terms.set(passage.start, terms);
    return terms;
  }
}

/** A source that says something about a subject. `own` means that all of it does. */
export interface Evidence {
  source: SourceText;
  own: boolean;
}
