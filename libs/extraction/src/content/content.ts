import { isUtf8 } from 'node:buffer';
import { InvalidInputError, type Json, type JsonObject, LIMITS, toStorable } from '#contract';
import { signedFormat } from '#documents';
import { imageIn, type ModelImage } from '#model';
import { parseStorable } from '#schema';
import { type ParseInput, Upload } from '../wire.js';
import { readDataUri } from './data-uri.js';

/** What a request's `content` turns out to be. */
export type Content =
  | { kind: 'text'; text: string }
  | { kind: 'json'; value: JsonObject | Json[] }
  | { kind: 'url'; url: string }
  | { kind: 'image'; image: ModelImage; name: string }
  | { kind: 'file'; file: Upload };

const ADDRESS = /^([a-z][a-z\d+.-]{1,20}):\/\/\S*$/i;
const DATA_URI = /^data:(?:[\w.+-]+\/[\w.+-]+)?[;,]/i;
const IMAGE_NAME = /\.(?:png|jpe?g|gif|webp|bmp|tiff?|hei[cf]|avif|svg)$/i;
const OPENING_BYTES = 1_024;

export function badContent(msg: string): InvalidInputError {
  return InvalidInputError.at(['body', 'content'], msg);
}

export function checkLength(chars: number): void {
  if (chars <= LIMITS.parseTextChars) return;
  throw badContent(`must come to at most ${LIMITS.parseTextChars} characters of text. Send it in several requests.`);
}

/** Throws `InvalidInputError` for whatever can be refused without fetching or reading. */
export function contentOf(given: ParseInput['content']): Content {
  if (given instanceof Upload) return fileContent(given);
  if (typeof given === 'string') return stringContent(given);
  if (typeof given !== 'object' || given === null) {
    throw badContent('must be text, a URL, a data URI, or a JSON object or array');
  }
  checkLength(labelledLength(given, 0));
  return { kind: 'json', value: given };
}

function stringContent(text: string): Content {
  const trimmed = text.trim();
  if (!trimmed) throw badContent('must not be blank');
  if (DATA_URI.test(trimmed)) {
    const file = readDataUri(trimmed);
    if (!file) throw badContent('is a damaged data URI. Write it as data:<type>;base64,<the whole file in base64>');
    return fileContent(file);
  }
  checkLength(text.length);
  const scheme = ADDRESS.exec(trimmed)?.[1];
  if (!scheme) return { kind: 'text', text: trimmed };
  if (!/^https?$/i.test(scheme)) throw badContent(`${scheme}:// cannot be fetched. Use http or https, or an upload.`);
  if (trimmed.length > LIMITS.urlChars) throw badContent(`as a URL, must be at most ${LIMITS.urlChars} characters`);
  return { kind: 'url', url: trimmed };
}

function fileContent(file: Upload): Content {
  const { bytes, filename, contentType } = file;
  if (bytes.length === 0) throw badContent(`${filename}: the file is empty.`);
  const image = imageIn(bytes);
  if (image && bytes.length > LIMITS.parseImageBytes) {
    throw badContent(`${filename}: an image must be at most ${LIMITS.parseImageBytes / 2 ** 20} MiB. Scale it down.`);
  }
  if (image) return { kind: 'image', image, name: filename };

  const opening = new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES));
  if (opening.includes('%PDF-') || signedFormat(Buffer.from(bytes.subarray(0, OPENING_BYTES))))
    return { kind: 'file', file };
  // An error page saved under the file's name would otherwise be parsed in its place.
  if (/\.pdf$/i.test(filename) || /^application\/pdf/i.test(contentType)) {
    throw badContent(`${filename}: this is not a PDF. Export or download it again.`);
  }
  if (IMAGE_NAME.test(filename) || /^image\//i.test(contentType)) {
    throw badContent(`${filename}: this is not a PNG, JPEG, WebP or GIF image. Save it as one of those.`);
  }
  return /^\s*[[{]/.test(opening) && isUtf8(bytes)
    ? jsonContent(new TextDecoder().decode(bytes))
    : { kind: 'file', file };
}

/** Not for the page reader, which looks for a list of records and drops what stands beside it. */
function jsonContent(text: string): Content {
  checkLength(text.length);
  // A long number would lose digits.
  const value = /[:,[]\s*-?\d{16}/.test(text) ? undefined : parseStorable(text);
  return value === undefined ? { kind: 'text', text: toStorable(text).trim() } : contentOf(value);
}

/** About how long the value is as labelled lines, each of which repeats the keys above it. */
function labelledLength(value: Json, label: number): number {
  if (typeof value !== 'object' || value === null) return label + String(value).length;
  if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + labelledLength(item, label), 1);
  return Object.entries(value).reduce((sum, [key, item]) => sum + labelledLength(item, label + key.length), label + 1);
}
