import { type Candidate, clip, type Confidence, type Json } from '#contract';
import { plain } from '../terminal/text.js';

const EXCERPT_CHARS = 400;

/** What is shown of one condition or enrichment field. All of it is safe to print. */
export interface ShownField {
  field: string;
  confidence: Confidence | null;
  /** Null for a condition. */
  value: string | null;
  /** `source` is empty when it is the match's own address. */
  quotes: { text: string; source: string }[];
  reasoning: string;
}

export function shownFields({ url, output = {}, basis = [] }: Candidate): ShownField[] {
  const names = new Set([...basis.map(({ field }) => field), ...Object.keys(output)]);
  return [...names].map((name) => {
    const { confidence = null, reasoning = '', citations = [] } = basis.find(({ field }) => field === name) ?? {};
    const answer = output[name];
    return {
      field: plain(name),
      confidence,
      value: answer?.type === 'enrichment' ? plain(valueAsText(answer.value)) : null,
      quotes: citations.flatMap((citation) =>
        citation.excerpts.map((excerpt) => ({
          text: plain(`"${shortened(excerpt)}"`),
          source: citation.url === url ? '' : plain(citation.url),
        })),
      ),
      reasoning: plain(reasoning),
    };
  });
}

/** The form for pipes. Scripts read it, so it depends on no terminal and its lines are never wrapped. */
export function matchAsText(match: Candidate, number: number): string {
  const lines = [`${number}. ${plain(match.name)}  ${plain(match.url)}`];
  for (const { field, confidence, value, quotes, reasoning } of shownFields(match)) {
    lines.push(`   ${field}${value === null ? '' : `: ${value}`}${confidence ? ` (${confidence} confidence)` : ''}`);
    const evidence = quotes.map(({ text, source }) => (source ? `${text} ${source}` : text));
    lines.push(...(evidence.length > 0 ? evidence : [reasoning]).map((line) => `     ${line}`));
  }
  return `${lines.join('\n')}\n`;
}

function valueAsText(value: Json): string {
  if (value === null) return 'not found';
  if (Array.isArray(value)) return value.map(valueAsText).join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function shortened(excerpt: string): string {
  return excerpt.length > EXCERPT_CHARS ? `${clip(excerpt, EXCERPT_CHARS)}…` : excerpt;
}
