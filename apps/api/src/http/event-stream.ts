import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { LIMITS } from '#contract';
import { Log } from '#platform';
import type { Cursor, EventFrame, Subscription } from '#runs';
import { patienceOf } from './patience.js';

/** A client that takes nothing for this long is dropped. It can resume from the last id it read. */
const STALL_MS = LIMITS.stallSeconds * 1_000;

/** Used in place of Nest's `@Sse`, which sends 200 before the handler can refuse, and has no backpressure. */
@Injectable()
export class EventStreams {
  constructor(private readonly log: Log) {}

  async serve(
    reply: FastifyReply,
    query: { last_event_id?: string; timeout?: number },
    subscribe: (cursor: Cursor) => Promise<Subscription>,
  ): Promise<void> {
    const header = String(reply.request.headers['last-event-id'] ?? '');
    const { drained, frames } = await subscribe(
      header
        ? { id: header, loc: ['header', 'Last-Event-ID'] }
        : { id: query.last_event_id, loc: ['query', 'last_event_id'] },
    );
    // 204 is what stops a browser from reconnecting, but Parallel's SDK, which resumes by query, throws on it.
    if (drained && header) return void reply.status(204).send();
    await sendEventStream(reply.hijack().raw, frames, query.timeout).catch((error: unknown) => {
      this.log.warn('An event stream broke off', error);
    });
  }
}

/** Writes frames as Server-Sent Events until they end, the client leaves or `timeoutSeconds` pass. */
async function sendEventStream(
  response: ServerResponse,
  frames: (signal: AbortSignal) => AsyncGenerator<EventFrame[]>,
  timeoutSeconds: number | undefined,
): Promise<void> {
  if (response.closed) return;
  const patience = patienceOf(response, timeoutSeconds || undefined);
  response.writeHead(200, {
    'content-type': 'text/event-stream; charset=utf-8',
    'cache-control': 'no-cache, no-transform',
    'x-accel-buffering': 'no',
  });
  response.flushHeaders();

  try {
    for await (const batch of frames(patience)) {
      const text = batch.map(({ id, type, json }) => `id: ${id}\nevent: ${type}\ndata: ${json}\n\n`).join('');
      if (!response.destroyed && !response.write(text)) await drained(response, patience);
    }
    response.end();
  } catch (error) {
    // A clean end would tell the client that it has seen everything.
    response.destroy();
    throw error;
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
