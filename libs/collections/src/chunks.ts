import { setImmediate } from 'node:timers/promises';
import type { ReadDocument } from '#documents';
import { partOf, SourceText, wordsOf } from '#evidence';

/** Small, so that words found in one chunk are likely to belong to one fact. */
const CHUNK_CHARS = 500;
const CHUNKS_A_TURN = 200;

/** Text as Postgres is given it, for documents and queries alike. Its own parser would keep "oil/gas" as one word. */
export function searchText(text: string): string {
  return wordsOf(text).join(' ');
}

export async function chunksOf({ kind, name, text }: ReadDocument): Promise<{ part: number | null; text: string }[]> {
  const chunks: { part: number | null; text: string }[] = [];
  for (const passage of (await SourceText.load('', { url: '', title: name, text })).passages) {
    const part = kind === 'prose' ? partOf(passage) : null;
    const last = chunks.at(-1);
    if (last?.part === part && last.text.length + passage.text.length <= CHUNK_CHARS) last.text += ` ${passage.text}`;
    else chunks.push({ part, text: [...passage.headings, passage.text].join(' ') });
  }
  if (chunks.length === 0) chunks.push({ part: kind === 'prose' ? 0 : null, text: '' });
  for (const [index, chunk] of chunks.entries()) {
    chunk.text = searchText(index === 0 ? `${name} ${chunk.text}` : chunk.text);
    if ((index + 1) % CHUNKS_A_TURN === 0) await setImmediate();
  }
  return chunks;
}
