import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { count, decodeAs, declaredEncodings, legacyEncoding, looksWestern } from './charset.js';
import { type FileReport, positionAt, withoutColours } from './file-report.js';

const SAMPLE_SIZE = 65_536;

/** UTF-32 LE comes first because its mark begins like that of UTF-16 LE. */
const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

const OTHER_FORMATS = [
  ['%PDF-', 'a PDF'],
  ['PK\x03\x04', 'a ZIP archive or an Office document'],
  ['\xd0\xcf\x11\xe0', 'an Office document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['{\\rtf', 'rich text (RTF)'],
] as const;

/** The text of a file in whichever encoding it was saved, with `\n` line ends and safe to store. */
export function decodeFile(data: Uint8Array, report: FileReport): string {
  return decode(data, report, (bytes, text) => (isUtf8(bytes) ? text : decodeLegacy(bytes, text, report)));
}

/** The same for a web page, which may declare its encoding, rightly or not, and has no owner to ask. */
export function decodePage(data: Uint8Array, contentType: string, report: FileReport): string {
  return decode(data, report, (bytes, text) => {
    const declared = declaredEncodings(bytes, contentType);
    // This encoding uses ASCII bytes only, so it would pass for UTF-8.
    if (declared.includes('iso-2022-jp') && bytes.includes('\x1b$')) return decodeAs(bytes, 'iso-2022-jp');
    if (isUtf8(bytes)) return text;
    if (isMostlyUtf8(text)) return decodeMixed(bytes);
    const encoding = legacyEncoding(bytes, declared);
    if (!declared.includes(encoding)) {
      report.warn(`not UTF-8, so it was read as ${encoding}. If letters look wrong, save it as UTF-8.`);
    }
    return decodeAs(bytes, encoding);
  });
}

/** A buffer reaches a thread as a plain array of bytes. */
export function asBuffer(data: Uint8Array): Buffer {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

function decode(data: Uint8Array, report: FileReport, narrow: (bytes: Buffer, asUtf8: string) => string): string {
  const bytes = asBuffer(data);
  const head = bytes.toString('latin1', 0, 8);
  const format = OTHER_FORMATS.find(([magic]) => head.startsWith(magic))?.[1];
  if (format) throw report.refusal(`this is ${format}, not plain text. Unpack it or save it as UTF-8 text.`);

  const wide = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  const text = wide ? iconv.decode(bytes, wide) : bytes.toString('utf8');
  if (looksBinary(text)) throw report.refusal('this is binary data, not text. Save its content as UTF-8 text.');
  return tidy(report.storable(wide ? text : narrow(bytes, text)));
}

/** Even in Russian or Japanese, spaces and line ends are ASCII, and their zero byte shows the byte order. */
function unmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return null;
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const asUtf8 = sample.toString('utf8').replace(/\0{2,}/g, '');
  if (count(asUtf8, /(?!\s)[\p{Cc}\ufffd]/gu) < asUtf8.length / 5) return null;

  const asciiIn = (encoding: 'utf-16le' | 'utf-16be') => count(iconv.decode(sample, encoding), /[\n -~]/g);
  const [little, big] = [asciiIn('utf-16le'), asciiIn('utf-16be')];
  if (little === big) return null;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function looksBinary(text: string): boolean {
  const sample = withoutColours(text.slice(0, SAMPLE_SIZE)).replaceAll('\0', '');
  return count(sample, /(?!\s)[\p{Cc}\p{Co}\p{Cs}]/gu) > 2 + sample.length / 20;
}

function isMostlyUtf8(asUtf8: string): boolean {
  return count(asUtf8, /[\x80-\ufffc]/g) > count(asUtf8, /\ufffd/g);
}

function decodeLegacy(bytes: Buffer, asUtf8: string, report: FileReport): string {
  const place = `line ${positionAt(asUtf8, asUtf8.indexOf('\ufffd')).line}`;
  if (isMostlyUtf8(asUtf8)) {
    report.warn('some bytes are not UTF-8, so they were read as Windows-1252. Check the accents there.', place);
    return decodeMixed(bytes);
  }

  const text = decodeAs(bytes, 'windows-1252');
  if (!looksWestern(text)) {
    throw report.refusal('the encoding is not UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.', place);
  }
  report.warn('not UTF-8, so it was read as Windows-1252. If accents look wrong, save it as UTF-8.', place);
  return text;
}

/** UTF-8 into which text from an older file was pasted. */
function decodeMixed(bytes: Buffer): string {
  const character = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  return bytes.toString('latin1').replace(character, (sequence) => {
    const raw = Buffer.from(sequence, 'latin1');
    return isUtf8(raw) ? raw.toString('utf8') : iconv.decode(raw, 'windows-1252');
  });
}

function tidy(text: string): string {
  return (
    text
      .replace(/\r\r?\n|\r/g, '\n')
      // Files joined end to end keep a byte-order mark at each seam.
      .replaceAll('\ufeff', '')
      // Normalising a whole file takes quadratic time on a long run of accents.
      .replace(/\P{M}\p{M}{1,8}/gu, (letter) => letter.normalize())
  );
}
