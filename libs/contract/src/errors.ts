import type { Integer } from './scalars.js';

/** One thing wrong with a request. `loc` is the path to the field, such as `['body', 'match_limit']`. */
export interface Problem {
  loc: (string | Integer)[];
  msg: string;
  type: string;
}

export class InvalidInputError extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(({ loc, msg }) => `${fieldName(loc)}: ${msg}`).join('; '));
  }

  static at(loc: Problem['loc'], msg: string): InvalidInputError {
    return new InvalidInputError([{ loc, msg, type: 'value_error' }]);
  }
}

export class ForbiddenError extends Error {}

export class NotFoundError extends Error {}

/** The request waited as long as it was willing to. */
export class NotReadyError extends Error {}

/** The request is well formed, but the thing it names is in the wrong state for it. */
export class ConflictError extends Error {}

/** A run's cap or a workspace's credit has been spent. */
export class OutOfFundsError extends Error {}

export class OverQuotaError extends Error {
  constructor(
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super(message);
  }
}

function fieldName(loc: Problem['loc']): string {
  return (loc.length > 1 ? loc.slice(1) : loc).join('.');
}
