import type { MatchCondition } from '#contract';
import type { Passage } from '#documents';
import type { ModelRequest } from '#model';

export type Prompt = Omit<ModelRequest, 'tier'>;

/** Users' and pages' text goes on one line, so that it cannot pose as another part of the prompt. */
export function oneLine(text: string): string {
  return text.replace(/[\s\u0085]+/g, ' ').trim();
}

export function today(): string {
  return `Today: ${new Date().toISOString().slice(0, 10)}`;
}

/** Fields go by short keys, because users' names for them can be long or odd. */
export function keyOf(index: number): string {
  return `q${index + 1}`;
}

export function listFields(fields: MatchCondition[]): string[] {
  return fields.map(({ name, description }, index) => oneLine(`${keyOf(index)} (${name}): ${description}`));
}

/** A passage's line, after a line that gives its headings where they differ from those of the passage before. */
export function passageLines(passage: Passage, number: number, before: Passage | undefined): string[] {
  const headings = oneLine(passage.headings.join(' > '));
  const line = `[${number}] ${oneLine(passage.text)}`;
  return headings === oneLine(before?.headings.join(' > ') ?? '') ? [line] : [`Section: ${headings || '(none)'}`, line];
}
