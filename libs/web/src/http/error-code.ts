import { isObject } from '#contract';

/** The code of a network error rather than its message, which would give away the address. */
export function errorCodeOf(error: unknown): string {
  if (!isObject(error)) return 'no connection';
  return typeof error.code === 'string' ? error.code : errorCodeOf(error.cause);
}
