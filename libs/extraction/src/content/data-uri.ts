import { Upload } from '../wire.js';

/** The file in a data URI, or null if it is damaged. */
export function readDataUri(uri: string): Upload | null {
  const comma = uri.indexOf(',');
  if (comma < 0) return null;
  const header = uri.slice('data:'.length, comma);
  const contentType = header.replace(/; ?base64$/i, '');
  const payload = unescaped(Buffer.from(uri.slice(comma + 1)));
  const bytes = contentType === header ? payload : fromBase64(payload.toString('latin1'));
  return bytes && new Upload(bytes, 'data URI', contentType);
}

/** Node's decoder skips whatever is not base64, and stops at padding, without a word. */
function fromBase64(text: string): Buffer | null {
  return /[^\w+/=\s-]|=\s*[^=\s]/.test(text) ? null : Buffer.from(text, 'base64');
}

/** In place. The escapes stand for bytes in any encoding, which `decodeURIComponent` would refuse. */
function unescaped(bytes: Buffer): Buffer {
  if (!bytes.includes('%')) return bytes;
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === 0x25 ? digitOf(bytes[at + 1]) * 16 + digitOf(bytes[at + 2]) : NaN;
    bytes[length++] = Number.isNaN(escaped) ? (bytes[at] ?? 0) : escaped;
    if (!Number.isNaN(escaped)) at += 2;
  }
  return bytes.subarray(0, length);
}

function digitOf(byte = 0): number {
  return parseInt(String.fromCharCode(byte), 16);
}
