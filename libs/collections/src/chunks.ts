import { type ReadDocument, splitPassages } from '#documents';
import { partOf, wordsOf } from '#research';

/** Small, so that words found in one chunk are likely to belong to one fact. */
const CHUNK_CHARS = 500;

/** Text as Postgres is given it, for documents and queries alike. Its own parser would keep "oil/gas" as one word. */
export function searchText(text: string): string {
  return wordsOf(text).join(' ');
}

export function chunksOf({ kind, name, text }: ReadDocument): { part: number | null; text: string }[] {
  const chunks: { part: number | null; text: string }[] = [];
  for (const passage of splitPassages(text)) {
    const part = kind === 'prose' ? partOf(passage) : null;
    const last = chunks.at(-1);
    if (last?.part === part && last.text.length + passage.text.length <= CHUNK_CHARS) last.text += ` ${passage.text}`;
    else chunks.push({ part, text: [...passage.headings, passage.text].join(' ') });
  }
  const [first = { part: kind === 'prose' ? 0 : null, text: '' }, ...rest] = chunks;
  return [{ ...first, text: `${name} ${first.text}` }, ...rest].map((chunk) => ({
    ...chunk,
    text: searchText(chunk.text),
  }));
}
