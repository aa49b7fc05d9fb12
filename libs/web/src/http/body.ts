import type { Readable, Transform } from 'node:stream';
import { constants, createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { LIMITS } from '#contract';

export interface Body {
  bytes: Buffer;
  truncated: boolean;
}

export class UndecodableBodyError extends Error {}

export const ACCEPT_ENCODING = 'gzip, deflate, br';

/** A stream that stops early gives what it has, as in a browser. */
const ZLIB = { finishFlush: constants.Z_SYNC_FLUSH };
const BROTLI = { finishFlush: constants.BROTLI_OPERATION_FLUSH };

/** Holds to `maxBytes` both on the wire and after each decompression. */
export async function readBody(stream: Readable, contentEncoding: string, maxBytes: number): Promise<Body> {
  // Other words are ignored, since servers put "none" and even "utf-8" here.
  const codings = contentEncoding.toLowerCase().match(/\b(gzip|deflate|br|zstd|compress)\b/g) ?? [];
  if (codings.length > LIMITS.contentCodings) throw new UndecodableBodyError();

  let body = await collect(stream, maxBytes);
  for (const coding of codings.toReversed()) {
    const decoded = await collect(decoderFor(coding, body.bytes).end(body.bytes), maxBytes).catch(() => {
      throw new UndecodableBodyError();
    });
    body = { bytes: decoded.bytes, truncated: body.truncated || decoded.truncated };
  }
  return body;
}

async function collect(stream: AsyncIterable<Buffer>, maxBytes: number): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  return { bytes: Buffer.concat(chunks, Math.min(size, maxBytes)), truncated: size > maxBytes };
}

function decoderFor(coding: string, bytes: Buffer): Transform {
  if (coding === 'gzip') return createGunzip(ZLIB);
  if (coding === 'br') return createBrotliDecompress(BROTLI);
  if (coding === 'deflate') return hasZlibHeader(bytes) ? createInflate(ZLIB) : createInflateRaw(ZLIB);
  throw new UndecodableBodyError();
}

/** "deflate" should mean the zlib format of RFC 1950, but some servers send the bare stream. */
function hasZlibHeader([method = 0, flags = 0]: Buffer): boolean {
  return method % 16 === 8 && (method * 256 + flags) % 31 === 0;
}
