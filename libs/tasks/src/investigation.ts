import { clip, type Warning } from '#contract';
import type { Frame, Note } from '#judges';
import type { Transaction } from '#platform';
import type { Finding } from '#research';
import type { NewStep } from '#runs';
import type { Task } from './task.js';

/** The research of a task that is split into questions, as far as it has got. */
export interface Investigation {
  rounds: number;
  pending: { id: string; question: string; frame: Frame }[];
  done: { question: string; finding: Finding }[];
}

export interface Depth {
  /** Times that questions are chosen, and how many there may be in all. */
  rounds: number;
  questions: number;
}

/** The share of its cap, and of its time, after which a task writes its answer from what it has. */
const RESEARCH_SHARE = 0.6;
const NAMED_CHARS = 200;

/** Null for a processor that answers in one go. */
export function depthOf(processor: string): Depth | null {
  if (processor.startsWith('ultra')) return { rounds: 5, questions: 24 };
  return processor.startsWith('pro') ? { rounds: 3, questions: 10 } : null;
}

export async function investigationOf(db: Transaction, { id: runId, rounds }: Task): Promise<Investigation> {
  const rows = rounds > 0 ? await db.taskQuestion.findMany({ where: { runId }, orderBy: { id: 'asc' } }) : [];
  return {
    rounds,
    pending: rows.flatMap(({ id, question, frame, finding }) => (finding ? [] : { id: String(id), question, frame })),
    done: rows.flatMap(({ question, finding }) => (finding ? { question, finding } : [])),
  };
}

export function nextStep({ rounds, pending: [next], done }: Investigation, depth: Depth, hasBudget: boolean): NewStep {
  if (!hasBudget) return { kind: 'answer' };
  if (next) return { kind: 'question', input: { questionId: next.id } };
  return { kind: rounds < depth.rounds && done.length < depth.questions ? 'split' : 'answer' };
}

export function hasBudget(
  { usage, maxCostUsd, deadline }: Pick<Task, 'usage' | 'maxCostUsd' | 'deadline'>,
  timeoutMs: number,
  now: number,
): boolean {
  const elapsed = deadline ? timeoutMs - (deadline.getTime() - now) : 0;
  return (usage.cost_usd ?? 0) < (maxCostUsd ?? Infinity) * RESEARCH_SHARE && elapsed < timeoutMs * RESEARCH_SHARE;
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
