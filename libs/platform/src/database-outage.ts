import { isObject } from '#contract';

/** Whether a query failed because the database was away, and not because of anything in the query. */
export function isDatabaseOutage(error: unknown): boolean {
  return isObject(error) && ['P1001', 'P1017'].includes(String(error.code));
}
