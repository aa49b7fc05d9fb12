import type { ServerResponse } from 'node:http';

/** Aborts when the client leaves, the reply is complete, or `seconds` have passed. */
export function patienceOf(response: ServerResponse, seconds?: number): AbortSignal {
  const stop = new AbortController();
  const timer = seconds === undefined ? undefined : setTimeout(() => stop.abort(), seconds * 1000);
  const end = () => {
    clearTimeout(timer);
    stop.abort();
  };
  if (response.closed) end();
  else response.once('close', end);
  return stop.signal;
}
