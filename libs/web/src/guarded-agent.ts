import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { type AddressGuard, privateHostMessage } from './address-guard.js';

/** `request` rejects with this error. `fetch` rejects with a TypeError whose `cause` it is. */
export class BlockedAddressError extends Error {}

/**
 * An agent that checks each connection as it is made, so neither a redirect nor a DNS answer that changes after a
 * first look can get round the guard.
 */
export function guardedAgent(guard: AddressGuard): Agent {
  const dial = buildConnector({ lookup: guardedLookup(guard) });
  return new Agent({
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
    lookup(hostname, { ...options, all: true }, (error, resolved) => {
      const admitted = error ? [] : resolved.filter(({ address }) => guard.admits(hostname, address));
      const [first] = admitted;
      if (!first) callback(error ?? new BlockedAddressError(privateHostMessage(hostname, 'resolves to')), []);
      else if (options.all) callback(null, admitted);
      else callback(null, first.address, first.family);
    });
  };
}
