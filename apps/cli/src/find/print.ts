import { type Candidate, clip, type FindAllRun, type TerminationReason } from '#contract';

const EXCERPT_CHARS = 400;

/** Text from documents must not move the cursor or change the terminal. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069\s]+/gu, ' ').trim();
}

export function matchAsText({ name, url, basis = [] }: Candidate, number: number): string {
  const lines = [`${number}. ${plain(name)}  ${plain(url)}`];
  for (const { field, confidence, reasoning, citations } of basis) {
    lines.push(`   ${plain(field)} (${confidence} confidence)`);
    const quotes = citations.flatMap((citation) =>
      citation.excerpts.map((excerpt) => `"${shortened(excerpt)}"${citation.url === url ? '' : `  ${citation.url}`}`),
    );
    lines.push(...(quotes.length > 0 ? quotes : [reasoning]).map((line) => `     ${plain(line)}`));
  }
  return `${lines.join('\n')}\n`;
}

function shortened(excerpt: string): string {
  return excerpt.length > EXCERPT_CHARS ? `${clip(excerpt, EXCERPT_CHARS)}…` : excerpt;
}

const ENDINGS: Record<TerminationReason, string> = {
  match_limit_met: 'The limit was reached. Raise --limit to find more.',
  candidates_exhausted: 'No candidates are left.',
  low_match_rate: 'The search stopped, because it had gone too long without a match.',
  user_cancelled: 'The run was cancelled.',
  error_occurred: 'The run failed.',
  timeout: 'The run took too long.',
  insufficient_funds: 'The run stopped at its cost cap, or at the end of the credit.',
};

export function summary({ status: { metrics, termination_reason }, usage, coverage }: FindAllRun): string {
  const { matched_candidates_count: matched, generated_candidates_count: generated } = metrics;
  const calls = `${usage.model_calls} model calls, ${usage.input_tokens} tokens in, ${usage.output_tokens} out.`;
  return [
    `${matched} ${matched === 1 ? 'match' : 'matches'} among ${generated} ${generated === 1 ? 'candidate' : 'candidates'}.`,
    ...(termination_reason ? [ENDINGS[termination_reason]] : []),
    ...(coverage ? [`The sources suggest ${coverage.low} to ${coverage.high} matches in all.`] : []),
    ...(usage.model_calls > 0 ? [calls] : []),
    ...(usage.searches > 0 ? [`${usage.searches} searches, ${usage.pages} pages.`] : []),
  ].join(' ');
}
