import { clip, type Warning } from '#contract';
import type { Note, Subquestion } from '#judges';
import type { Finding } from '#research';
import type { Task } from './task.js';

/** The research of a task that is split into questions, as far as it has got. */
export interface Investigation {
  rounds: number;
  pending: Subquestion[];
  done: { question: string; finding: Finding }[];
}

export interface Depth {
  /** Times that questions are chosen, and how many there may be in all. */
  rounds: number;
  questions: number;
}

export const NOT_BEGUN: Investigation = { rounds: 0, pending: [], done: [] };

/** The share of its cap, and of its time, after which a task writes its answer from what it has. */
const RESEARCH_SHARE = 0.6;
const NAMED_CHARS = 200;

/** Null for a processor that answers in one go. */
export function depthOf(processor: string): Depth | null {
  if (processor.startsWith('ultra')) return { rounds: 5, questions: 24 };
  return processor.startsWith('pro') ? { rounds: 3, questions: 10 } : null;
}

export function nextStep({ rounds, pending, done }: Investigation, depth: Depth, hasBudget: boolean) {
  if (!hasBudget) return 'answer';
  if (pending.length > 0) return 'explore';
  return rounds < depth.rounds && done.length < depth.questions ? 'plan' : 'answer';
}

export function hasBudget(
  { usage, maxCostUsd, createdAt, deadline }: Pick<Task, 'usage' | 'maxCostUsd' | 'createdAt' | 'deadline'>,
  now: number,
): boolean {
  const [spent, elapsed] = [usage.cost_usd ?? 0, now - createdAt.getTime()];
  const allowedMs = deadline ? deadline.getTime() - createdAt.getTime() : Infinity;
  return spent < (maxCostUsd ?? Infinity) * RESEARCH_SHARE && elapsed < allowedMs * RESEARCH_SHARE;
}

export function notesOf({ done }: Investigation): Note[] {
  return done.map(({ question, finding: { value, missing } }) => ({ about: question, answer: value, missing }));
}

/** What the research left open. `findings` are the task's own. */
export function unanswered({ pending, done }: Investigation, findings: Finding[]): Warning[] {
  const listed = (lead: string, texts: string[]) =>
    texts.length > 0 ? `${lead}: ${texts.map((text) => `"${clip(text, NAMED_CHARS)}"`).join(', ')}.` : [];
  const gaps = [
    listed(
      'No value was found for',
      findings.flatMap(({ field, value }) => (value === null ? field : [])),
    ),
    listed(
      'The answer is incomplete as to',
      findings.flatMap(({ missing }) => missing ?? []),
    ),
    listed(
      'The sources did not answer',
      done.flatMap(({ question, finding }) => (finding.value === null ? question : [])),
    ),
    listed(
      'The cap or the timeout left no room for',
      pending.map(({ question }) => question),
    ),
  ].flat();
  return gaps.length > 0 ? [{ type: 'unanswered', message: gaps.join(' ') }] : [];
}
