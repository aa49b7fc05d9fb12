import { readFile } from 'node:fs/promises';
import { Readers, UnreadableFileError } from '#documents';
import { Closing } from '../closing.js';
import type { SavedPage } from './data.js';
import { type Figure, shareOf } from '../figures.js';

/** The replacement character, a control character, or UTF-8 that was read as Windows-1252. */
const GARBLED = /[\ufffd\u0080-\u009f]|[ÃÂ][\u00a1-\u00bf]|Ã[Ÿœ„–]|â€/u;

export interface PageScores {
  pages: number;
  withKept: Figure;
  withoutDropped: Figure;
  garbled: string[];
  unreadable: string[];
  lost: { file: string; snippet: string }[];
}

export async function scorePages(saved: SavedPage[]): Promise<PageScores> {
  const pages = await Closing.after((closing) => {
    const readers = new Readers();
    closing.add(() => readers.close());
    return Promise.all(saved.map(async (page) => ({ ...page, text: await textOf(page, readers) })));
  });
  const snippets = (list: 'with' | 'without') =>
    pages.flatMap((page) => {
      const text = plain(page.text ?? '');
      return page[list].map((snippet) => ({ file: page.file, snippet, isKept: text.includes(plain(snippet)) }));
    });
  const wanted = snippets('with');
  return {
    pages: pages.length,
    withKept: shareOf(wanted, ({ isKept }) => isKept),
    withoutDropped: shareOf(snippets('without'), ({ isKept }) => !isKept),
    garbled: pages.filter(({ text }) => GARBLED.test(text ?? '')).map(({ file }) => file),
    unreadable: pages.filter(({ text }) => text === null).map(({ file }) => file),
    lost: wanted.filter(({ isKept }) => !isKept).map(({ file, snippet }) => ({ file, snippet })),
  };
}

async function textOf({ path, url }: SavedPage, readers: Readers): Promise<string | null> {
  // The reader only resolves links against the URL. No charset is given, since a saved page has lost its headers.
  const base = /^https?:\/\//.test(url) && URL.canParse(url) ? url : 'http://saved.invalid/';
  try {
    return (await readers.page({ bytes: await readFile(path), contentType: 'text/html', url: base })).text;
  } catch (error) {
    if (error instanceof UnreadableFileError) return null;
    throw error;
  }
}

/** Differences that a reader of the page could not see do not count. */
function plain(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u00ad\u200b]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
