import { clip, type Verdict } from '#contract';
import type { FieldLine, Quotable, Sentence } from './statements.js';

/** What the passages say to one test. */
export interface Ruling {
  verdict: Verdict;
  reasoning: string;
  evidence?: Quotable;
  /** A second sentence that the evidence needs. */
  support?: Sentence;
  value?: string;
  /** The words were found, though not where a label or a comparison vouches for them. */
  loose?: boolean;
}

const VALUE_CHARS = 200;

export function decided(
  passes: boolean,
  evidence: FieldLine | Sentence,
  reason: string,
  value = evidence.text,
): Ruling {
  const where = 'label' in evidence ? `The field "${evidence.label}"` : 'The quoted sentence';
  return {
    verdict: passes ? 'met' : 'not_met',
    reasoning: `${where} ${reason}.`,
    evidence,
    value: clip(value, VALUE_CHARS),
  };
}

export function undecided(reasoning: string): Ruling {
  return { verdict: 'unknown', reasoning };
}

export function quoted(terms: { text: string }[]): string {
  return terms.map(({ text }) => `"${text}"`).join(' and ');
}
