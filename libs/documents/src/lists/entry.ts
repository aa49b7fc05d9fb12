import { addressIn, isAddress } from '../tables/addresses.js';

/** One row, line or record of a list, as it was written. */
export interface Entry {
  name: string;
  url: string | null;
  /** What stood where the URL should. */
  written: string;
  /** Gives a warning that names its place. */
  warn: (message: string) => void;
}

const BULLET = /^(?:[-*•–]|\d{1,5}[.)])\s+/;
const MARKDOWN_LINK = /^\[([^\]]+)\]\((\S+)\)$/;

/** A name, an address, or a name and then an address: `Acme - https://acme.example`. */
export function readLine(line: string): Omit<Entry, 'warn'> {
  const text = line.replace(BULLET, '');
  if (isAddress(text)) return { name: '', url: addressIn(text), written: text };
  const [, label, target] = MARKDOWN_LINK.exec(text) ?? [];
  if (label && target) return { name: label, url: addressIn(target), written: target };

  const words = text.split(' ');
  const last = words.pop() ?? '';
  const written = last.replace(/^[(<](.*)[)>]$/, '$1');
  const before = words.join(' ');
  const name = before.replace(/(?: [-–—|]|[,;:])$/, '');
  // In "Friends of Amazon.com", the domain is part of the name.
  const isSetOff = name !== before || written !== last || /^(?:https?:\/\/|www\.)/i.test(written);
  return isSetOff && isAddress(written)
    ? { name, url: addressIn(written), written }
    : { name: text, url: null, written: '' };
}
