import { InvalidInputError, LIMITS } from '#contract';

export interface Template {
  text: string;
  /** One name for each `{{name}}`, in order. A name may recur. */
  slots: string[];
  /** The wording before, between and after the slots: one more than there are slots. */
  literals: string[];
}

const SLOT = /\{\{([^{}]*)\}\}/;

export function splitTemplate(text: string): Template {
  const pieces = text.trim().split(SLOT);
  const slots = pieces.filter((_, index) => index % 2 === 1).map((name) => name.trim());
  return { text, slots, literals: pieces.filter((_, index) => index % 2 === 0) };
}

/** Throws `InvalidInputError`, with the fix. */
export function readTemplate(text: string): Template {
  const template = splitTemplate(text);
  const fault = faultOf(template);
  if (fault) throw InvalidInputError.at(['body', 'template'], fault);
  return template;
}

function faultOf({ slots }: Template): string | undefined {
  if (slots.length === 0) return 'must hold at least one variable, as in "Hello {{name}}"';
  if (slots.length > LIMITS.enrichmentFields) return `must hold at most ${LIMITS.enrichmentFields} variables`;
  if (slots.includes('')) return 'has a variable with no name; write it as {{name}}';
  if (slots.some((name) => name.length > LIMITS.fieldNameChars)) {
    return `has a variable whose name is over ${LIMITS.fieldNameChars} characters`;
  }
  return undefined;
}
