import { InvalidInputError, isObject, isStorable, LIMITS, messageOf, type Problem, toStorable } from '#contract';

export const FILE_HINT = 'To send a file as the body, add ?filename=';

/** The JSON object in a request body. No body reads as `{}`. `hint` ends the refusal of any other body. */
export function parseJsonBody(bytes: Uint8Array | undefined, hint?: string): Record<string, unknown> {
  const hinted = (msg: string) => (hint ? `${msg}. ${hint}` : msg);
  let body: unknown;
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    body = text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    const msg =
      error instanceof SyntaxError ? `is not valid JSON: ${toStorable(messageOf(error))}` : 'must be encoded as UTF-8';
    throw new InvalidInputError([{ loc: ['body'], msg: hinted(msg), type: 'json_invalid' }]);
  }
  if (!isObject(body)) throw InvalidInputError.at(['body'], hinted('must be a JSON object'));
  checkStorable(body, ['body']);
  return body;
}

/** Refuses, anywhere in a value, what Postgres or a model server would choke on. */
export function checkStorable(value: unknown, loc: Problem['loc']): void {
  if (typeof value === 'string' && !isStorable(value)) {
    throw InvalidInputError.at(loc, 'must not contain NUL or half of a surrogate pair');
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw InvalidInputError.at(loc, 'is too large a number');
  if (typeof value !== 'object' || value === null) return;
  if (loc.length > LIMITS.jsonDepth)
    throw InvalidInputError.at(loc.slice(0, 2), `is nested more than ${LIMITS.jsonDepth} levels deep`);

  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    loc.push(typeof key === 'string' ? toStorable(key) : key);
    checkStorable(key, loc);
    checkStorable(item, loc);
    loc.pop();
  }
}
