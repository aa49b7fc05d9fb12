import { request } from 'node:http';
import { text } from 'node:stream/consumers';

export interface RawRequest {
  method: string;
  path: string;
  headers: Record<string, string>;
  body?: Buffer | string;
}

export interface RawReply {
  status: number;
  type: string;
  /** Empty for an event stream, which is left as soon as it opens. */
  text: string;
}

/** Sends what `fetch` would tidy up or refuse, on a connection of its own. */
export function sendRaw(origin: string, { method, path, headers, body }: RawRequest): Promise<RawReply> {
  const length = body !== undefined && !headers['transfer-encoding'] && { 'content-length': Buffer.byteLength(body) };
  const sent = request(origin, {
    method,
    path,
    agent: false,
    headers: { connection: 'keep-alive', ...length, ...headers },
  });
  return new Promise<RawReply>((resolve, reject) => {
    sent.on('error', reject).on('response', (response) => {
      const head = { status: response.statusCode!, type: response.headers['content-type'] ?? '' };
      if (head.type.startsWith('text/event-stream')) resolve({ ...head, text: '' });
      else text(response).then((text) => resolve({ ...head, text }), reject);
    });
    sent.end(body);
  }).finally(() => sent.destroy());
}
