import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Frame } from '#findall';

/** A client that takes nothing for this long is dropped. It can resume from the last id it read. */
const STALL_MS = 60_000;

/** Writes frames as Server-Sent Events until they end, the client leaves or `timeoutSeconds` pass. */
export async function sendEventStream(
  response: ServerResponse,
  frames: (signal: AbortSignal) => AsyncGenerator<Frame[]>,
  timeoutSeconds: number | undefined,
): Promise<void> {
  if (response.closed) return;
  const stop = new AbortController();
  response.once('close', () => stop.abort());
  const timer = timeoutSeconds ? setTimeout(() => stop.abort(), timeoutSeconds * 1000) : undefined;
  response.writeHead(200, {
    'content-type': 'text/event-stream; charset=utf-8',
    'cache-control': 'no-cache, no-transform',
    'x-accel-buffering': 'no',
  });
  response.flushHeaders();

  try {
    for await (const batch of frames(stop.signal)) {
      const text = batch.map(({ id, type, json }) => `id: ${id}\nevent: ${type}\ndata: ${json}\n\n`).join('');
      if (!response.destroyed && !response.write(text)) await drained(response, stop.signal);
    }
    response.end();
  } catch (error) {
    // A clean end would tell the client that it has seen everything.
    response.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

async function drained(response: ServerResponse, signal: AbortSignal): Promise<void> {
  const stall = setTimeout(() => response.destroy(), STALL_MS);
  // The timer outlives an abort, since a timed-out stream still has to get its last frames taken.
  const settle = () => {
    clearTimeout(stall);
    response.off('drain', settle).off('close', settle);
  };
  response.on('drain', settle).on('close', settle);
  await once(response, 'drain', { signal }).catch(() => undefined);
}
