import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { type ErrorReply, type FindAllEvent, isTerminal, messageOf } from '#contract';

const RECONNECTS = 30;

/** The server answered, and said no. */
export class RefusedError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A plain HTTP client of Muster's API. */
export class Client {
  constructor(
    readonly url: string,
    private readonly key: string,
  ) {}

  async get<Reply>(path: string, signal?: AbortSignal): Promise<Reply> {
    return (await (await this.send(path, { signal })).json()) as Reply;
  }

  async post<Reply>(path: string, body: object = {}, signal?: AbortSignal): Promise<Reply> {
    const payload = body instanceof Uint8Array ? body : JSON.stringify(body);
    return (await (await this.send(path, { method: 'POST', body: payload, signal })).json()) as Reply;
  }

  async patch<Reply>(path: string, body: object): Promise<Reply> {
    return (await (await this.send(path, { method: 'PATCH', body: JSON.stringify(body) })).json()) as Reply;
  }

  async delete<Reply>(path: string): Promise<Reply> {
    return (await (await this.send(path, { method: 'DELETE' })).json()) as Reply;
  }

  cancelOn(stop: AbortSignal, runPath: string): void {
    // The run may end by itself first, and then there is nothing to cancel.
    const cancel = () => void this.post(`${runPath}/cancel`).catch(() => undefined);
    if (stop.aborted) cancel();
    stop.addEventListener('abort', cancel);
  }

  /** Rejects if the server breaks off, so what it gives is the whole file. */
  async download(path: string): Promise<Uint8Array> {
    return new Uint8Array(await (await this.send(path)).arrayBuffer());
  }

  /** A run's events to its end, across dropped connections and a restart of the server. */
  async *events(runPath: string): AsyncGenerator<FindAllEvent> {
    let cursor = '';
    for (let failures = 0; ; failures++) {
      try {
        const { body } = await this.send(`${runPath}/events?last_event_id=${cursor}`);
        for await (const line of createInterface({ input: body ? Readable.fromWeb(body) : Readable.from([]) })) {
          if (!line.startsWith('data: ')) continue;
          const event = JSON.parse(line.slice('data: '.length)) as FindAllEvent;
          [cursor, failures] = [event.event_id, 0];
          yield event;
          if (event.type === 'findall.status' && isTerminal(event.data.status.status)) return;
        }
      } catch (error) {
        if (failures >= RECONNECTS || (error instanceof RefusedError && error.status < 500)) throw error;
      }
      await delay(1_000);
    }
  }

  private async send(path: string, init: RequestInit = {}): Promise<Response> {
    const response = await fetch(`${this.url}/v1beta${path}`, { ...init, headers: { 'x-api-key': this.key } }).catch(
      (error: unknown) => {
        init.signal?.throwIfAborted();
        throw new Error(`Cannot reach ${this.url}: ${messageOf((error as Error).cause ?? error)}`);
      },
    );
    if (response.ok) return response;
    const reply = (await response.json().catch(() => null)) as Partial<ErrorReply> | null;
    throw new RefusedError(response.status, reply?.error?.message ?? `${this.url} answered ${response.status}.`);
  }
}
