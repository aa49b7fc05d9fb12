import type { ReplyHeaders } from '../http/headers.js';

export interface HttpReply {
  kind: 'reply';
  status: number;
  headers: ReplyHeaders;
  /** Parsed if it is JSON, otherwise the text. */
  body: unknown;
}

export function parseReply(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function countIn(value: unknown): number | undefined {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 ? value : undefined;
}
