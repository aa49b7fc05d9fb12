import { lookup, type LookupAddress, type LookupOptions } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { type AddressGuard, isLocalName, privateHostMessage } from './address-guard.js';

const LOOPBACK: LookupAddress[] = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
];
/** Node's 16 KiB is too little for the cookies and security policies of some large sites. */
const MAX_HEADER_BYTES = 128 * 1024;

/** `request` rejects with this error. `fetch` rejects with a TypeError whose `cause` it is. */
export class BlockedAddressError extends Error {}

/**
 * An agent that checks each connection as it is made, so neither a redirect nor a DNS answer that changes after a
 * first look can get round the guard.
 */
export function guardedAgent(guard: AddressGuard): Agent {
  const dial = buildConnector({ lookup: guardedLookup(guard) });
  return new Agent({
    maxHeaderSize: MAX_HEADER_BYTES,
    connect(options, callback) {
      // Node skips the lookup for an IP literal.
      const refusal = guard.hostRefusal(options.hostname);
      if (refusal) queueMicrotask(() => callback(new BlockedAddressError(refusal), null));
      else dial(options, callback);
    },
  });
}

/** Drops refused addresses instead of failing on them: `localhost` is also ::1 when only 127.0.0.1 is allowed. */
function guardedLookup(guard: AddressGuard): LookupFunction {
  return (hostname, options, callback) => {
    resolve(hostname, options, (error, resolved) => {
      const admitted = error ? [] : resolved.filter(({ address }) => guard.admits(hostname, address));
      const [first] = admitted;
      if (!first) callback(error ?? new BlockedAddressError(privateHostMessage(hostname, 'resolves to')), []);
      else if (options.all) callback(null, admitted);
      else callback(null, first.address, first.family);
    });
  };
}

/** RFC 6761: `localhost` and the names under it are loopback, and are never sent to DNS. */
function resolve(
  hostname: string,
  options: LookupOptions,
  callback: (error: Error | null, resolved: LookupAddress[]) => void,
): void {
  if (isLocalName(hostname)) queueMicrotask(() => callback(null, LOOPBACK));
  else lookup(hostname, { ...options, all: true }, callback);
}
