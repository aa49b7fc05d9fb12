import { errors } from 'undici';
import { BlockedAddressError } from '../guarded-agent.js';
import { UndecodableBodyError } from '../http/body.js';
import { errorCodeOf } from '../http/error-code.js';
import { OutOfTimeError } from '../http/waiting.js';

export class FetchFailure extends Error {
  constructor(
    readonly outlook: 'passing' | 'lasting',
    reason: string,
  ) {
    super(reason);
  }
}

const BAD_TLS = /CERT|SIGNATURE|^ERR_(TLS|SSL)_|^EPROTO$/;

export function failureOf(error: unknown): FetchFailure {
  if (error instanceof FetchFailure) return error;
  if (error instanceof BlockedAddressError) return new FetchFailure('lasting', error.message);
  if (error instanceof OutOfTimeError) return new FetchFailure('passing', 'The site took too long.');
  if (error instanceof UndecodableBodyError) return new FetchFailure('lasting', 'The reply cannot be decompressed.');
  if (error instanceof errors.HTTPParserError || error instanceof errors.HeadersOverflowError) {
    return new FetchFailure('lasting', 'The reply is not valid HTTP.');
  }

  const code = errorCodeOf(error);
  if (code === 'ENOTFOUND') return new FetchFailure('lasting', 'There is no site of that name.');
  if (BAD_TLS.test(code)) return new FetchFailure('lasting', `No secure connection could be made (${code}).`);
  return new FetchFailure('passing', `The connection failed (${code}).`);
}

export function failureForStatus(status: number): FetchFailure {
  const isPassing = status === 408 || status === 425 || status === 429 || status >= 500;
  return new FetchFailure(isPassing ? 'passing' : 'lasting', `The site answered ${status}.`);
}
