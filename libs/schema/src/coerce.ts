import type { Json } from '#contract';

const PLAIN_NUMBER = /^[+-]?(0|[1-9]\d*)(\.\d+)?$/;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
/** "1.200" is a little over one in English and twelve hundred in German. */
const DOT_MAY_GROUP = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

/** The value as the wanted scalar type when it has just one reading as that type, and otherwise unchanged. */
export function coerce(value: Json, type: string, choices?: Json[]): Json {
  const typed = toType(value, type);
  if (typeof typed !== 'string' || !choices || choices.includes(typed)) return typed;
  const [only, ...others] = choices.filter((choice) => typeof choice === 'string' && fold(choice) === fold(typed));
  return only !== undefined && others.length === 0 ? only : typed;
}

function toType(value: Json, type: string): Json {
  if (type === 'string') return typeof value === 'number' ? String(value) : value;
  if (typeof value !== 'string') return value;
  const text = fold(value);
  if (type === 'boolean') return text === 'true' || text === 'false' ? text === 'true' : value;
  if (DOT_MAY_GROUP.test(text) || !(PLAIN_NUMBER.test(text) || GROUPED_NUMBER.test(text))) return value;
  const number = Number(text.replaceAll(',', ''));
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : value;
}

function fold(text: string): string {
  return text.trim().toLowerCase();
}
