import {
  type About,
  Attribution,
  findQuote,
  isLabel,
  isPlainlyAbout,
  type QuotePlace,
  type QuoteSpan,
  type SourcePassage,
  type Span,
} from '#evidence';
import type { Question, Quote } from '#judges';

/** A source's own words. */
export interface Excerpt {
  source: SourcePassage['source'];
  text: string;
  /** Of its passage, if the words are a heading's. */
  place: QuotePlace;
}

export type CheckedQuote = { quote: Quote } & (
  | { about: 'entity' | 'doubtful'; excerpts: Excerpt[] }
  | { about: 'other'; excerpt: Excerpt }
  | { about: 'absent' | 'heading' }
);

/** A few words may stand in many rows, and telling whose each is takes time. */
const MOST_PLACES = 20;

/** Finds quotes in the passages of one question, and tells whom they are about. */
export class QuoteChecker {
  private readonly attributions = new Map<string, Attribution>();

  constructor(private readonly question: Question) {}

  /** `related` holds names that the answer is expected to speak of. */
  check(quote: Quote, related: string): CheckedQuote {
    const { passages } = this.question;
    let refused: CheckedQuote | undefined;
    let tried = 0;
    // Models miscount. A real quote under the wrong number is still real, and is cited where it stands.
    const inTurn = [...new Set([passages[quote.passage], ...passages])].filter((passage) => passage !== undefined);
    for (const passage of inTurn) {
      const span = findQuote(passage.text, quote.text);
      if (!span) continue;
      const excerpt = excerptOf(passage, span);
      const about = this.about(passage, span, related);
      if (about !== 'other') return { quote, about, excerpts: [excerpt, ...this.entryUnder(passage)] };
      refused ??= { quote, about, excerpt };
      if (++tried >= MOST_PLACES) break;
    }
    return refused ?? this.inHeadings(quote, inTurn);
  }

  /** Whether these words of a passage are about the entity. */
  about(passage: SourcePassage, span: QuoteSpan, related = ''): About {
    // Everything in a source counts for a topic, and has no need of the slow reading.
    if (this.question.subject.isTopic || isPlainlyAbout(this.question.subject.name, passage, span)) return 'entity';
    const about = this.attributionFor(passage).of(passage, span, related);
    const [start, end] = [passage.start + span.start, passage.start + span.end];
    return passage.accepted?.some((one) => one.start <= start && one.end >= end) && about === 'other'
      ? 'doubtful'
      : about;
  }

  /** What a heading or a table's header says holds for an entry under it, so the two are cited together. */
  private inHeadings(quote: Quote, passages: SourcePassage[]): CheckedQuote {
    let isFound = false;
    for (const passage of passages) {
      const heading = passage.headings.find((text) => findQuote(text, quote.text));
      if (heading === undefined) continue;
      isFound = true;
      const isBare = passage.source.own && !heading.includes('|') && isLabel(heading);
      const about = isBare ? 'other' : this.about(passage, { start: 0, end: 1 });
      const entry = about === 'other' ? undefined : firstSentenceOf(passage);
      if (entry && about !== 'other') return { quote, about, excerpts: [{ ...entry, text: heading }, entry] };
    }
    return { quote, about: isFound ? 'heading' : 'absent' };
  }

  /** A list's introduction says nothing of the entity without the entry that names it. */
  private entryUnder(passage: SourcePassage): Excerpt[] {
    const entry = passage.source.own ? undefined : this.attributionFor(passage).entryUnder(passage);
    return [entry && firstSentenceOf(entry)].filter((excerpt) => excerpt !== undefined);
  }

  private attributionFor({ source: { id } }: SourcePassage): Attribution {
    const { subject, fields, passages } = this.question;
    const attribution =
      this.attributions.get(id) ??
      new Attribution(
        [subject.name, ...(subject.aliases ?? [])],
        passages.filter(({ source }) => source.id === id),
        fields.map(({ name, description }) => `${name.replaceAll('_', ' ')} ${description}`).join(' '),
      );
    this.attributions.set(id, attribution);
    return attribution;
  }
}

export function excerptOf({ source, text, start }: SourcePassage, span: Span): Excerpt {
  const place = { sourceId: source.id, start: start + span.start, end: start + span.end };
  return { source, text: text.slice(span.start, span.end), place };
}

function firstSentenceOf(passage: SourcePassage): Excerpt | undefined {
  const span = findQuote(passage.text, passage.text.split(/\s+/, 4).join(' '));
  return span ? excerptOf(passage, span) : undefined;
}
