import { InvalidInputError, isObject, isStorable, LIMITS, messageOf, type Problem, toStorable } from '#contract';

export const FILE_HINT = 'To send a file as the body, add ?filename=';

const [SPACE, COMMA, QUOTE, BACKSLASH] = [0x20, 0x2c, 0x22, 0x5c];
const [BEGIN_ARRAY, END_ARRAY, BEGIN_OBJECT, END_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** The JSON object in a request body. No body reads as `{}`. `hint` ends the refusal of any other body. */
export function parseJsonBody(bytes: Uint8Array | undefined, hint?: string): Record<string, unknown> {
  const hinted = (msg: string) => (hint ? `${msg}. ${hint}` : msg);
  if (bytes && hasTooManyValues(bytes)) {
    throw InvalidInputError.at(['body'], hinted(`must hold at most ${LIMITS.jsonValues} values`));
  }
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

/** Counts without parsing: a few megabytes of brackets, once parsed, fill hundreds of megabytes of heap. */
export function hasTooManyValues(json: Uint8Array): boolean {
  let values = 1;
  let hasJustOpened = false;
  for (let at = 0; at < json.length && values <= LIMITS.jsonValues; at++) {
    const byte = json[at] ?? 0;
    if (byte <= SPACE) continue;
    if (byte === COMMA || (hasJustOpened && byte !== END_ARRAY && byte !== END_OBJECT)) values++;
    hasJustOpened = byte === BEGIN_ARRAY || byte === BEGIN_OBJECT;
    if (byte !== QUOTE) continue;
    for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
  }
  return values > LIMITS.jsonValues;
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

  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    loc.push(typeof key === 'string' ? toStorable(key) : key);
    checkStorable(key, loc);
    const item = (value as Record<string, unknown>)[key];
    // Prisma copies JSON by assignment, and then fails on the copy, which has lost its prototype.
    if (key === '__proto__' && item === null) throw InvalidInputError.at(loc, 'must not be null. Leave this key out');
    checkStorable(item, loc);
    loc.pop();
  }
}
