import type { ErrorReply } from '#contract';

export const RUNS = 'findall/runs';
export const MONITORS = 'findall/monitors';

export class RefusedError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Whether the same request could succeed later. */
export function isPassing(error: unknown): boolean {
  return !(error instanceof RefusedError) || error.status === 429 || error.status >= 500;
}

/** Relative to the page, which a proxy may serve under a path. */
export function apiUrl(path: string): string {
  return new URL(`v1beta/${path}`, location.href).href;
}

interface Request extends Omit<RequestInit, 'headers'> {
  headers?: Record<string, string>;
}

/** Muster's API, under one key. */
export class Client {
  constructor(
    private readonly key: string,
    private readonly onKeyRefused?: () => void,
  ) {}

  get<T>(path: string, signal?: AbortSignal): Promise<T> {
    return this.json(path, { signal });
  }

  post<T>(path: string, body: object = {}): Promise<T> {
    return this.json(path, { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) });
  }

  /** However often it is sent with one key, it takes effect once. */
  postOnce<T>(path: string, idempotencyKey: string): Promise<T> {
    return this.json(path, { method: 'POST', body: '{}', headers: { 'idempotency-key': idempotencyKey } });
  }

  delete<T>(path: string): Promise<T> {
    return this.json(path, { method: 'DELETE' });
  }

  async send(path: string, init: Request = {}): Promise<Response> {
    // The browser's cache would hold a second tab's request until the first tab's stream had ended.
    const request = { ...init, cache: 'no-store', headers: { ...init.headers, 'x-api-key': this.key } } as const;
    const response = await fetch(apiUrl(path), request).catch((cause: unknown) => {
      throw new Error('The server cannot be reached. Check that Muster is running.', { cause });
    });
    if (response.ok) return response;
    if (response.status === 401) this.onKeyRefused?.();
    const reply = (await response.json().catch(() => null)) as Partial<ErrorReply> | null;
    const message = reply?.error?.message.replace(/^body: /, '');
    throw new RefusedError(response.status, message ?? `The server answered ${response.status}.`);
  }

  private async json<T>(path: string, init: Request): Promise<T> {
    return (await (await this.send(path, init)).json()) as T;
  }
}
