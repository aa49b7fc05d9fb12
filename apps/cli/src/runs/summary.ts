import type { Bill, FindAllRun, TerminationReason, Warning } from '#contract';
import { counted } from '../terminal/text.js';
import { nextCommand } from './next-command.js';
import { nextTry } from './waiting.js';

const ENDINGS: Record<TerminationReason, string> = {
  match_limit_met: 'The limit was reached.',
  candidates_exhausted: 'No candidates are left.',
  low_match_rate: 'The search stopped, because it had gone too long without a match.',
  user_cancelled: 'The run was cancelled.',
  error_occurred: 'The run failed.',
  timeout: 'The run took too long.',
  insufficient_funds: 'The run stopped at its cost cap, or at the end of the credit.',
};

/** Only what cost nothing is shown as $0.00. */
export function dollars(amount: number): string {
  if (amount > 0 && amount < 0.0001) return '<$0.0001';
  return `$${amount < 1 ? amount.toFixed(4).replace(/0{1,2}$/, '') : amount.toFixed(2)}`;
}

export function summary(run: FindAllRun): string[] {
  const { status, coverage, waiting } = run;
  const { matched_candidates_count: matched, generated_candidates_count: generated } = status.metrics;
  const outcome = [
    `${counted(matched, 'match', 'matches')} among ${counted(generated, 'candidate')}.`,
    status.termination_reason && !status.is_active ? ENDINGS[status.termination_reason] : `The run is ${stateOf(run)}.`,
    ...(run.warnings.some(({ type }) => type === 'candidates_discarded')
      ? ['Some could not be judged, and may be matches.']
      : []),
    ...(coverage ? [`The sources suggest ${coverage.low} to ${coverage.high} matches in all.`] : []),
  ];
  const next = nextCommand(run);
  return [
    outcome.join(' '),
    ...(waiting ? [`Waiting:  ${waiting.reason}`] : []),
    `Run:      ${run.findall_id}`,
    `Cost:     ${costOf(run.usage, run.max_cost_usd)}`,
    ...(next ? [`Next:     muster runs ${next}`] : []),
  ];
}

export function warningLine({ message, count = 1 }: Warning): string {
  return `warning: ${message}${count > 1 ? ` (${count} times)` : ''}`;
}

function stateOf({ status: { status }, waiting }: FindAllRun): string {
  if (waiting) return `waiting, since ${waiting.since.slice(11, 19)} UTC (${nextTry(waiting)})`;
  return status === 'action_required' ? 'waiting to be confirmed' : status;
}

function costOf(usage: Bill, cap: number | null): string {
  const price =
    usage.cost_usd === null
      ? `unknown, since MUSTER_PRICES has no price for ${usage.unpriced.join(', ')}`
      : `${dollars(usage.cost_usd)}${cap === null ? '' : ` of at most ${dollars(cap)}`}`;
  const tokens = `${usage.input_tokens} tokens in, ${usage.output_tokens} out`;
  const parts = [
    ...(usage.model_calls > 0 ? [counted(usage.model_calls, 'model call'), tokens] : []),
    ...(usage.searches > 0 ? [counted(usage.searches, 'search', 'searches')] : []),
    ...(usage.pages > 0 ? [counted(usage.pages, 'page')] : []),
  ];
  return parts.length > 0 ? `${price} (${parts.join(', ')})` : price;
}
