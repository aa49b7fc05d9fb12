import type { Passage } from '#documents';
import { carriesOn, type Evidence, type SourcePassage, type Span } from '#evidence';

const MOST_CONTEXT = 3;

/** Equal for the repeats of a passage, such as a site's footer. */
export function passageKey({ headings, text }: Passage): string {
  return `${headings.at(-1) ?? ''}\n${text}`;
}

/** The passages chosen for one call, within a budget of characters. */
export class Selection {
  private readonly chosen = new Map<Evidence, Map<number, Omit<SourcePassage, 'source'>>>();
  private readonly keys = new Set<string>();

  constructor(
    evidence: Evidence[],
    public room: number,
  ) {
    for (const one of evidence) this.chosen.set(one, new Map());
  }

  /** Takes a passage with what it needs to be understood, or else alone, if there is room. Says whether it is in. */
  take(evidence: Evidence, place: number): boolean {
    const passage = evidence.source.passages[place];
    if (!passage) return false;
    const isIn = (at: number) => this.chosen.get(evidence)?.has(at) ?? false;
    if (!isIn(place) && (this.keys.has(passageKey(passage)) || this.isPullQuote(evidence, passage))) return true;
    const withContext = [place, ...contextOf(evidence, place)];
    return this.add(evidence, withContext) || this.add(evidence, [place]);
  }

  /** Takes just the words of a quote that has been accepted. The rest of its passage may be added later. */
  carry(evidence: Evidence, quote: Span): void {
    const { source } = evidence;
    const place = source.placeOf(quote.start);
    const [passage, chosen] = [source.passages[place], this.chosen.get(evidence)];
    if (!passage || !chosen || quote.end > passage.end) return;
    const earlier = chosen.get(place);
    const start = Math.min(quote.start, earlier?.start ?? Infinity);
    const end = Math.max(quote.end, earlier?.end ?? 0);
    const growth = end - start - (earlier?.text.length ?? 0);
    if (growth > this.room) return;
    this.room -= growth;
    const accepted = [...(earlier?.accepted ?? []), quote];
    chosen.set(place, { ...passage, start, end, text: source.text.slice(start, end), accepted });
  }

  /** In the order of the evidence, and in document order within each source. */
  get passages(): SourcePassage[] {
    return [...this.chosen].flatMap(
      ([
        {
          source: { id, url, title },
          own,
        },
        chosen,
      ]) => {
        const source = { id, url, title, own };
        return [...chosen].sort(([a], [b]) => a - b).map(([, passage]) => ({ ...passage, source }));
      },
    );
  }

  /** It only repeats a part of a passage that is in. */
  private isPullQuote(evidence: Evidence, { text }: Passage): boolean {
    const words = /^["“](.{40,}?)[.,]?["”]$/.exec(text)?.[1];
    return !!words && [...(this.chosen.get(evidence)?.values() ?? [])].some((chosen) => chosen.text.includes(words));
  }

  private add(evidence: Evidence, places: number[]): boolean {
    const chosen = this.chosen.get(evidence);
    const passages = places.flatMap((place) => {
      const passage = evidence.source.passages[place];
      return passage ? { place, passage, earlier: chosen?.get(place) } : [];
    });
    const cost = passages.reduce(
      (sum, { passage, earlier }) => sum + passage.text.length - (earlier?.text.length ?? 0),
      0,
    );
    if (cost > this.room) return false;
    this.room -= cost;
    for (const { place, passage, earlier } of passages) {
      chosen?.set(place, earlier?.accepted ? { ...passage, accepted: earlier.accepted } : passage);
      this.keys.add(passageKey(passage));
    }
    return true;
  }
}

/** An entry's introduction, and the paragraph that a pronoun goes back to. A row has its header among its headings. */
function contextOf({ source }: Evidence, place: number): number[] {
  const context: number[] = [];
  for (let at = place; context.length < MOST_CONTEXT; context.push(at)) {
    const { kind, text = '', lead } = source.passages[at] ?? {};
    const followsText = at > 0 && source.passages[at - 1]?.kind !== 'heading';
    // "The following firms..." looks ahead, and not back.
    const isIntroduction = at !== place && source.passages[at + 1]?.lead !== undefined;
    if (lead !== undefined) at = source.placeOf(lead);
    else if (kind === 'paragraph' && followsText && carriesOn(text.slice(0, 100)) && !isIntroduction) at--;
    else break;
  }
  return context;
}
