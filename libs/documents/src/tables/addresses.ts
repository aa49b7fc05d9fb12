import { parse as parseHost } from 'tldts';
import { LIMITS } from '#contract';
import { nameFromUrl, webAddress } from '../record-fields.js';
import type { Cell } from './sheet.js';

export const NOT_AN_ADDRESS = 'the URL is not a web address, such as acme.example.';

const PRIVATE_SUFFIX = /^(?:test|example|local|localhost|internal)$/;
const HYPERLINK = /^=?\s*HYPERLINK\(\s*"((?:[^"]|"")*)"\s*(?:[,;]\s*(?:"((?:[^"]|"")*)"\s*|.*))?\)$/is;

/** The address in a field that is meant to hold one, or the first of several. Exports also have `muster://` addresses. */
export function addressIn(text: string): string | null {
  const [first = ''] = text.trim().split(/\n|[\s,;|]+(?=https?:\/\/|www\.)(?<=\s)|[,;|]\s+/i, 1);
  const written = first.replace(/^<(.*)>$/, '$1').trim();
  if (/^muster:\/\/\S+$/.test(written)) return written.length <= LIMITS.urlChars ? written : null;
  const url = webAddress(written);
  return url && url.length <= LIMITS.urlChars ? url : null;
}

/** For text that could be anything: `acme.io` is an address, and `Node.js` is not. */
export function isAddress(text: string): boolean {
  const url = /\s/.test(text) ? null : addressIn(text);
  if (url === null || url === text) return url !== null;
  const { isIcann, publicSuffix } = parseHost(url);
  return isIcann === true || PRIVATE_SUFFIX.test(publicSuffix ?? '');
}

/** A link wins over its text, unless it is only the spelling that a spreadsheet program gave that text. */
export function addressOf(cell: Cell | undefined): string | null {
  const [written, linked] = [addressIn(cell?.text ?? ''), addressIn(cell?.link ?? '')];
  const isRespelled = written && linked && nameFromUrl(written).toLowerCase() === nameFromUrl(linked).toLowerCase();
  return isRespelled ? written : (linked ?? written);
}

/** The address and the label of a HYPERLINK() formula, as far as they are written out in it. */
export function readHyperlink(formula: string): { link: string; text: string } | null {
  const [, link, text] = formula.length <= 2 * LIMITS.urlChars ? (HYPERLINK.exec(formula) ?? []) : [];
  return link ? { link: link.replaceAll('""', '"'), text: (text || link).replaceAll('""', '"') } : null;
}
