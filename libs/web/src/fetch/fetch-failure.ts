import { errors } from 'undici';
import { messageOf, type UnreadCause } from '#contract';
import { BlockedAddressError } from '../guarded-agent.js';
import { UndecodableBodyError } from '../http/body.js';
import { errorCodeOf } from '../http/error-code.js';
import { OutOfTimeError } from '../http/waiting.js';

/** What a site sent with an error status. */
export interface ErrorPage {
  contentType: string;
  bytes: Uint8Array;
}

export class FetchFailure extends Error {
  constructor(
    readonly outlook: 'transient' | 'lasting',
    override readonly cause: UnreadCause,
    reason: string,
    readonly errorPage?: ErrorPage,
  ) {
    super(reason);
  }
}

const BAD_TLS =
  /CERT|SIGNATURE|^ERR_(TLS|SSL)_|^(EPROTO|INVALID_CA|INVALID_PURPOSE|PATH_LENGTH_EXCEEDED|UND_ERR_PRX_TLS)$/;

export function failureOf(error: unknown): FetchFailure {
  if (error instanceof FetchFailure) return error;
  if (error instanceof BlockedAddressError) return new FetchFailure('lasting', 'off_limits', error.message);
  if (error instanceof OutOfTimeError) return new FetchFailure('transient', 'unreachable', 'The site took too long.');
  if (error instanceof UndecodableBodyError)
    return new FetchFailure('lasting', 'unreadable', 'The reply cannot be decompressed.');
  if (error instanceof errors.HTTPParserError || error instanceof errors.HeadersOverflowError) {
    return new FetchFailure('lasting', 'unreadable', 'The reply is not valid HTTP.');
  }

  // undici has no code of its own for this.
  const proxyStatus = /^Proxy [\w ]+ \((\d{3})\)/.exec(messageOf(error))?.[1];
  if (proxyStatus) {
    const advice = proxyStatus === '407' ? ' Check the user name and password in HTTPS_PROXY.' : '';
    return new FetchFailure(
      proxyStatus === '403' ? 'lasting' : 'transient',
      'unreachable',
      `The proxy answered ${proxyStatus}.${advice}`,
    );
  }

  const code = errorCodeOf(error);
  if (code === 'ENOTFOUND') return new FetchFailure('lasting', 'unreachable', 'There is no site of that name.');
  if (code === 'UNABLE_TO_VERIFY_LEAF_SIGNATURE') {
    return new FetchFailure(
      'lasting',
      'tls',
      'No secure connection could be made: the certificate chain is incomplete.',
    );
  }
  if (BAD_TLS.test(code)) return new FetchFailure('lasting', 'tls', `No secure connection could be made (${code}).`);
  return new FetchFailure('transient', 'unreachable', `The connection failed (${code}).`);
}

export function failureForStatus(status: number): FetchFailure {
  const reason = `The site answered ${status}.`;
  if (status === 408 || status === 425 || status === 429 || status >= 500) {
    return new FetchFailure('transient', 'unreachable', reason);
  }
  if (status === 404 || status === 410) return new FetchFailure('lasting', 'not_found', reason);
  if (status === 401) return new FetchFailure('lasting', 'login_wall', reason);
  return new FetchFailure('lasting', status === 204 ? 'empty' : 'refused', reason);
}
