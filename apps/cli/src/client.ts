import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { type ErrorReply, type FindAllEvent, isTerminal, messageOf } from '#contract';

const RECONNECTS = 30;
const REPEATS = 2;
const PAUSE_MS = 1_000;

/** The server answered, and said no. */
export class RefusedError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const RUNS = '/findall/runs';
export const runPath = (id: string) => `${RUNS}/${segment(id)}`;

/** A name as one part of a path. A URL gives "." and ".." a meaning however they are escaped. */
export function segment(name: string): string {
  if (/^\.{0,2}$/.test(name)) throw new Error(`"${name}" is not a name or an id.`);
  return encodeURIComponent(name);
}

interface Request extends Omit<RequestInit, 'headers'> {
  headers?: Record<string, string>;
}

/** A plain HTTP client of Muster's API. */
export class Client {
  constructor(
    readonly url: string,
    private readonly key: string,
  ) {
    // fetch's own complaint would print the key.
    if (!/^[!-~]+$/.test(key)) throw new Error('The API key must be printable ASCII without spaces.');
  }

  get<Reply>(path: string, signal?: AbortSignal): Promise<Reply> {
    return this.json(path, { signal });
  }

  post<Reply>(path: string, body: object = {}, signal?: AbortSignal): Promise<Reply> {
    return this.json(path, { method: 'POST', body: body instanceof Uint8Array ? body : JSON.stringify(body), signal });
  }

  /** For a request that spends. It is repeated if its reply is lost, and takes effect once. */
  async postOnce<Reply>(path: string, body: object = {}): Promise<Reply> {
    const request = { method: 'POST', body: JSON.stringify(body), headers: { 'idempotency-key': randomUUID() } };
    for (let repeats = 0; ; repeats++) {
      try {
        return await this.json<Reply>(path, request);
      } catch (error) {
        if (repeats >= REPEATS || isFinal(error)) throw error;
      }
      await delay(PAUSE_MS);
    }
  }

  patch<Reply>(path: string, body: object): Promise<Reply> {
    return this.json(path, { method: 'PATCH', body: JSON.stringify(body) });
  }

  delete<Reply>(path: string): Promise<Reply> {
    return this.json(path, { method: 'DELETE' });
  }

  /** Rejects if the server breaks off, so what it gives is the whole file. */
  async download(path: string): Promise<Uint8Array> {
    const response = await this.send(path);
    return new Uint8Array(
      await response.arrayBuffer().catch(() => {
        throw new Error(`${this.url} broke off the download. Try again.`);
      }),
    );
  }

  /** A run's events after `cursor` and up to its next end, across dropped connections and a restart of the server. */
  async *events(id: string, cursor = '', signal?: AbortSignal): AsyncGenerator<FindAllEvent> {
    for (let failures = 0; ; failures++) {
      try {
        const response = await this.send(`${runPath(id)}/events?last_event_id=${cursor}`, { signal });
        for await (const line of linesOf(response)) {
          if (!line.startsWith('data: ')) continue;
          const event = JSON.parse(line.slice('data: '.length)) as FindAllEvent;
          [cursor, failures] = [event.event_id, 0];
          yield event;
          if (event.type === 'findall.status' && isTerminal(event.data.status.status)) return;
        }
      } catch (error) {
        if (signal?.aborted) return;
        if (failures >= RECONNECTS || isFinal(error)) throw error;
      }
      await delay(PAUSE_MS);
    }
  }

  private async json<Reply>(path: string, request: Request): Promise<Reply> {
    const text = await (await this.send(path, request)).text();
    try {
      return JSON.parse(text) as Reply;
    } catch {
      throw new RefusedError(200, `${this.url} did not answer with JSON. Check that it is a Muster server.`);
    }
  }

  private async send(path: string, request: Request = {}): Promise<Response> {
    const response = await fetch(`${this.url}/v1beta${path}`, {
      ...request,
      headers: { ...request.headers, 'x-api-key': this.key },
      // fetch would take the key along to wherever a redirect points.
      redirect: 'manual',
    }).catch((error: unknown) => {
      request.signal?.throwIfAborted();
      const cause = messageOf((error as Error).cause ?? error) || 'no connection';
      throw new Error(`Cannot reach ${this.url} (${cause}). Check the address, and that the server is running.`);
    });
    if (response.ok) return response;
    throw new RefusedError(response.status, await this.refusalIn(response));
  }

  private async refusalIn(response: Response): Promise<string> {
    const reply = (await response.json().catch(() => null)) as Partial<ErrorReply> | null;
    const location = response.headers.get('location');
    if (location) return `${this.url} redirects to ${location}. If you trust that server, give its address as --url.`;
    if (response.status === 401) return `The server at ${this.url} refused the key. Check --key or MUSTER_API_KEY.`;
    return reply?.error?.message ?? `${this.url} answered ${response.status}. Check that it is a Muster server.`;
  }
}

function isFinal(error: unknown): boolean {
  return error instanceof RefusedError && error.status < 500;
}

/** Not readline, which in newer versions of Node also breaks at U+2028, a character that JSON leaves bare. */
async function* linesOf({ body }: Response): AsyncGenerator<string> {
  let rest = '';
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}
