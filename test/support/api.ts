import { createParser } from 'eventsource-parser';
import type { Candidate, FindAllEvent, FindAllResult } from '#contract';

export const RUNS = '/v1beta/findall/runs';
export const MONITORS = '/v1beta/findall/monitors';

/** Muster's API, as a user's program calls it. */
export class Api {
  constructor(
    readonly url: string,
    readonly key: string,
  ) {}

  send(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Response> {
    const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    return fetch(this.url + path, {
      method,
      headers: { 'x-api-key': this.key, 'content-type': 'application/json', ...headers },
      body: raw ? (body as RequestInit['body']) : JSON.stringify(body),
    });
  }

  get(path: string) {
    return this.succeed('GET', path);
  }

  post(path: string, body?: unknown) {
    return this.succeed('POST', path, body);
  }

  patch(path: string, body: unknown) {
    return this.succeed('PATCH', path, body);
  }

  delete(path: string) {
    return this.succeed('DELETE', path);
  }

  /** The status and the message of a request that is expected to fail. */
  async refusal(...request: Parameters<Api['send']>): Promise<string> {
    const response = await this.send(...request);
    return `${response.status} ${(await response.json()).error?.message}`;
  }

  async create(input: object): Promise<string> {
    return (await this.post(RUNS, input)).findall_id;
  }

  result(id: string): Promise<FindAllResult> {
    return this.get(`${RUNS}/${id}/result`);
  }

  /** The result once the run has ended. */
  async finish(id: string): Promise<FindAllResult> {
    await this.events(id);
    return this.result(id);
  }

  async run(input: object): Promise<FindAllResult> {
    return this.finish(await this.create(input));
  }

  /** Every frame, heartbeats included. */
  async *stream(id: string, query = ''): AsyncGenerator<FindAllEvent> {
    const response = await this.send('GET', `${RUNS}/${id}/events${query}`);
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    const events: FindAllEvent[] = [];
    const parser = createParser({ onEvent: ({ data }) => events.push(JSON.parse(data)) });
    for await (const text of response.body!.pipeThrough(new TextDecoderStream())) {
      parser.feed(text);
      yield* events.splice(0);
    }
  }

  /** The stored events after `cursor`, to the end of the run. A heartbeat is known by its repeated id. */
  async events(id: string, cursor = ''): Promise<FindAllEvent[]> {
    const events: FindAllEvent[] = [];
    for await (const event of this.stream(id, `?last_event_id=${cursor}`)) {
      const isHeartbeat = event.type === 'findall.status' && event.event_id === (events.at(-1)?.event_id ?? cursor);
      if (!isHeartbeat) events.push(event);
    }
    return events;
  }

  async until(id: string, wanted: (event: FindAllEvent) => boolean): Promise<FindAllEvent> {
    for await (const event of this.stream(id)) if (wanted(event)) return event;
    throw new Error(`The run ended first: ${JSON.stringify(await this.get(`${RUNS}/${id}`))}`);
  }

  private async succeed(method: string, path: string, body?: unknown) {
    const response = await this.send(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return JSON.parse(text);
  }
}

export function matchesOf({ candidates }: Pick<FindAllResult, 'candidates'>): Candidate[] {
  return candidates.filter(({ match_status }) => match_status === 'matched');
}

export function namesOf(entities: { name: string }[]): string[] {
  return entities.map(({ name }) => name).sort();
}

export function statusesOf(events: FindAllEvent[]): string[] {
  return events.flatMap((event) => (event.type === 'findall.status' ? [event.data.status.status] : []));
}
