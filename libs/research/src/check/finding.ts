import type { Citation, FieldBasis, Json, Verdict } from '#contract';
import type { QuotePlace, SourcePassage } from '#evidence';
import type { Field } from '#judges';

/** What is known about one field once its quotes have been checked. */
export interface Finding extends FieldBasis {
  value: Json;
  /** Conditions only. */
  verdict?: Verdict;
  /** Where its excerpts stand, so that later questions can be shown them. */
  places?: QuotePlace[];
  /** For a list or a text that the judge thinks incomplete, what is still to be found. */
  missing?: string;
  /** There is no value because the lookup failed, and not because the sources have none. */
  retryable?: boolean;
}

export function nothingFound(field: Field, reasoning: string, citations: Citation[] = []): Finding {
  const verdict = field.kind === 'condition' ? { verdict: 'unknown' as const } : {};
  return { field: field.name, value: null, ...verdict, reasoning, confidence: 'low', citations };
}

export function isDecided({ verdict, value }: Pick<Finding, 'verdict' | 'value'>): boolean {
  return verdict ? verdict !== 'unknown' : value !== null;
}

/** A value with no parts counts as one. */
export function citedParts({ value, parts }: Finding): number {
  return parts?.filter(({ citations }) => citations.length > 0).length ?? Number(value !== null);
}

/** With no `text`, the source is cited as having been read. */
export function cite(excerpts: { source: SourcePassage['source']; text?: string }[]): Citation[] {
  return joinCitations(
    excerpts.map(({ source: { id, url, title }, text }) => ({
      url,
      title,
      excerpts: text ? [text] : [],
      source_id: id,
    })),
  );
}

/** One citation a source. */
export function joinCitations(citations: Citation[]): Citation[] {
  const bySource = new Map<string, Citation>();
  for (const citation of citations) {
    const earlier = bySource.get(citation.source_id)?.excerpts ?? [];
    bySource.set(citation.source_id, { ...citation, excerpts: [...new Set([...earlier, ...citation.excerpts])] });
  }
  return [...bySource.values()];
}

export function isBlank(value: Json): boolean {
  if (value === null || typeof value !== 'object') return value === null || value === '';
  return Object.values(value).every(isBlank);
}
