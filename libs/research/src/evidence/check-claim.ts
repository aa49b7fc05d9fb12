import { type Citation, clip, type FieldBasis, type Json, type Verdict } from '#contract';
import { conform } from '#schema';
import type { Claim, Field, Misfit, SourcePassage } from '../judge.js';
import { isAbsence } from './absence.js';
import { findQuote } from './find-quote.js';
import type { Name } from './naming.js';

/** What is known about one field once its quotes have been checked. */
export interface Finding extends FieldBasis {
  value: Json;
  /** Conditions only. */
  verdict?: Verdict;
}

const MAX_QUOTES = 5;
const REASONING_CHARS = 2_000;

export function nothingFound(field: Field, reasoning: string, citations: Citation[] = []): Finding {
  const verdict = field.kind === 'condition' ? { verdict: 'unknown' as const } : {};
  return { field: field.name, value: null, ...verdict, reasoning, confidence: 'low', citations };
}

/** Keeps of a judge's claim only what the passages bear out. URLs and excerpts come from the passages, never the judge. */
export function checkClaim(claim: Claim, field: Field, passages: SourcePassage[], name: Name): Finding {
  const reasoning = clip(claim.reasoning, REASONING_CHARS);
  const excerpts = claim.quotes.slice(0, MAX_QUOTES).flatMap((quote) => locate(quote, passages, name) ?? []);
  const citations = cite(excerpts);
  const decided =
    field.kind === 'condition' ? claim.verdict === 'met' || claim.verdict === 'not_met' : claim.value !== null;
  if (!decided) return nothingFound(field, reasoning, citations);

  const finding = { field: field.name, value: claim.value, reasoning, confidence: claim.confidence, citations };
  if (citations.length === 0) {
    if (!isMetByAbsence(claim, field)) return nothingFound(field, UNSUPPORTED);
    const read = cite(passages.map(({ source }) => ({ source })));
    return { ...finding, verdict: 'met', confidence: 'low', citations: read };
  }
  if (field.kind === 'condition') return { ...finding, verdict: claim.verdict };

  const conformed = conform(claim.value, field.schema);
  if (conformed.ok) return { ...finding, value: conformed.value };
  return nothingFound(field, `The value found does not fit the field: ${conformed.reason}`, citations);
}

/** What the field's schema has against a value that has its quotes and still came to nothing. */
export function misfitOf({ value }: Claim, field: Field, finding: Finding): Misfit | null {
  if (field.kind === 'condition' || finding.value !== null || finding.citations.length === 0) return null;
  const conformed = conform(value, field.schema);
  return conformed.ok ? null : { field: field.name, value, reason: conformed.reason };
}

const UNSUPPORTED =
  'The answer was set aside, because no quote for it was found in what the sources say of this entity.';

interface Excerpt {
  source: SourcePassage['source'];
  text?: string;
}

function locate(quote: Claim['quotes'][number], passages: SourcePassage[], name: Name): Excerpt | null {
  // Models miscount. A real quote under the wrong number is still real, and is cited where it stands.
  for (const passage of new Set([passages[quote.passage], ...passages])) {
    const span = passage && findQuote(passage.text, quote.text);
    if (span && (passage.source.own || name.isSubjectOf(passage, span))) {
      return { source: passage.source, text: passage.text.slice(span.start, span.end) };
    }
  }
  return null;
}

function cite(excerpts: Excerpt[]): Citation[] {
  const citations = new Map<string, Citation>();
  for (const { source, text } of excerpts) {
    const citation = citations.get(source.id) ?? {
      url: source.url,
      title: source.title,
      excerpts: [],
      source_id: source.id,
    };
    if (text && !citation.excerpts.includes(text)) citation.excerpts.push(text);
    citations.set(source.id, citation);
  }
  return [...citations.values()];
}

/** The one way to be met without a quote. The judge's word is not enough: the condition must be worded as an absence. */
function isMetByAbsence(claim: Claim, field: Field): boolean {
  return claim.verdict === 'met' && !!claim.byAbsence && claim.quotes.length === 0 && isAbsence(field.description);
}
