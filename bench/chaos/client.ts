import { setTimeout as delay } from 'node:timers/promises';
import { createParser } from 'eventsource-parser';
import type { Random } from '../../test/stand-ins/loopback-web/random.js';
import { KEY } from '../../test/support/muster.js';
import type { Cluster } from './cluster.js';
import type { Frame } from './record.js';
import { APIS } from './schedule.js';

const RETRY_MS = 200;

/** A user's program behind a load balancer: it asks either API, and asks again after a 503 or a broken connection. */
export class Client {
  resumes = 0;
  /** By API, the streams that are open. */
  readonly streams: Record<string, number> = Object.fromEntries(APIS.map((name) => [name, 0]));

  constructor(
    private readonly cluster: Cluster,
    private readonly random: Random,
    /** Aborted when the trial's time is up. */
    private readonly signal: AbortSignal,
  ) {}

  /** A POST if there is a body. Undefined if time ran out. */
  async json(path: string, body?: object, headers = {}) {
    const init = { method: body ? 'POST' : 'GET', body: JSON.stringify(body), headers };
    while (!this.signal.aborted) {
      const reply = await this.ask(path, init, (response) => response.json());
      if (reply) return reply;
    }
  }

  /** Reads a stream to its end, into `seen`. Now and then it hangs up of its own accord. */
  async subscribe(path: string, seen: Frame[], onHeartbeat: (json: string) => void): Promise<void> {
    while (!this.signal.aborted) {
      const cursor = seen.at(-1)?.id;
      const byHeader = cursor && this.random.chance(0.5);
      const ended = await this.ask(
        `${path}?last_event_id=${byHeader ? '' : (cursor ?? '')}`,
        { headers: byHeader ? { 'last-event-id': cursor } : {} },
        async ({ body }, api) => {
          if (cursor) this.resumes++;
          if (!body) return true;
          this.streams[api]++;
          return read(body, seen, this.random.between(5, 120), onHeartbeat).finally(() => this.streams[api]--);
        },
      );
      if (ended) return;
    }
  }

  private async ask<T>(path: string, init: RequestInit, use: (response: Response, api: string) => Promise<T>) {
    const api = this.random.pick(APIS);
    const { url } = this.cluster.services[api];
    try {
      const headers = { ...init.headers, 'x-api-key': KEY };
      const response = url && (await fetch(url + path, { ...init, headers, signal: this.signal }));
      if (response && response.ok) return await use(response, api);
      const text = response && (await response.text());
      if (response && response.status !== 503) this.cluster.mishaps.push(`${path} gave ${response.status}: ${text}`);
    } catch {
      // The API was killed, or broke the stream off.
    }
    await delay(RETRY_MS);
    return undefined;
  }
}

/** True if the server ended the stream, and false if the reader left after `most` events. */
async function read(
  body: ReadableStream<Uint8Array>,
  seen: Frame[],
  most: number,
  onHeartbeat: (json: string) => void,
): Promise<boolean> {
  const leaveAt = seen.length + most;
  const parser = createParser({
    onEvent({ id = '', event = '', data: json }) {
      const last = seen.at(-1);
      // A heartbeat repeats the last id with a new time. The very same frame again is a repeat, and is kept as one.
      const isHeartbeat = /^findall\.status$|^task_run\.state$/.test(event) && id === last?.id && json !== last.json;
      if (isHeartbeat) onHeartbeat(json);
      else if (seen.length < leaveAt) seen.push({ id, json });
    },
  });
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    parser.feed(text);
    if (seen.length === leaveAt) return false;
  }
  return true;
}
