import { clip } from '#contract';
import { FileReport, UnreadableFileError } from './file-report.js';
import { LINK_TEXT_CHARS, MAX_LINKS, webUrl } from './links.js';
import type { Page, PageLink } from './page.js';
import { readJson } from './read-json.js';
import { markdownParts } from './read-prose.js';

const DEFINITION = /^ {0,3}\[([^[\]\n]{1,200})\]: {0,9}<?([^\s<>]{1,2000}).*$/gm;
const TARGET = String.raw`\(<?((?:[^\s()<>]|\([^\s()]{0,200}\)){0,2000})>?(?: ["'][^\n"']{0,200}["'])?\)`;
const IMAGE = new RegExp(String.raw`!\[([^[\]]{0,300})\](?:${TARGET}|\[[^[\]]{0,200}\])`, 'g');
const INLINE = new RegExp(
  [
    String.raw`\\([[\]()*_.!<>&-])`,
    String.raw`\[([^[\]]{0,500})\](?:${TARGET}|\[([^[\]]{0,200})\])?`,
    String.raw`<(https?://[^\s<>]{1,2000})>`,
    String.raw`\*\*|</?(?:a|b|br|div|p|img|span|sub|sup|details|summary|picture|source)\b[^<>]{0,2000}>`,
  ].join('|'),
  'g',
);

export function textPage(text: string, title = '', links: PageLink[] = []): Page {
  return { title, text, links, next: null, canonical: null, redirect: null };
}

/** A section for each record, or null if the text is not JSON records after all. */
export function jsonPage(source: string): Page | null {
  try {
    // Its warnings tell a file's owner what to mend, which a page's reader cannot do.
    const records = readJson(source, new FileReport('Record'));
    const sections = [...records].map(({ name, url, text }) => {
      const address = url && !text.includes(url) ? `URL: ${url}\n` : '';
      return `## ${name}\n\n${address}${text}`;
    });
    return textPage(sections.join('\n\n'));
  } catch (error) {
    if (error instanceof UnreadableFileError) return null;
    throw error;
  }
}

/** Markdown with each link reduced to its words. */
export function markdownPage(source: string, url: string, report: FileReport): Page {
  const { title, text: markdown } = markdownParts(source, report);
  const defined = new Map([...markdown.matchAll(DEFINITION)].map(([, key = '', to]) => [key.toLowerCase(), to]));
  const body = markdown.replace(DEFINITION, '').replace(IMAGE, '$1').trim();
  const links: PageLink[] = [];
  let text = '';
  let read = 0;
  for (const match of body.matchAll(INLINE)) {
    const [whole, escaped, label, target, reference = '', bare] = match;
    const address = label === undefined ? undefined : (target ?? defined.get((reference || label).toLowerCase()));
    if (label !== undefined && address === undefined) continue;

    const words = escaped ?? bare ?? label?.replace(/\*\*|\\(?=\p{P})/gu, '') ?? (whole.startsWith('<br') ? ' ' : '');
    const linked = links.length < MAX_LINKS && !address?.startsWith('#') ? webUrl(address, url) : null;
    text += body.slice(read, match.index);
    if (linked) links.push({ url: linked, text: clip(words, LINK_TEXT_CHARS), start: text.length });
    text += words;
    read = match.index + whole.length;
  }
  return textPage(text + body.slice(read), title, links);
}
