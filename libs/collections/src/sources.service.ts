import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { NotFoundError, type StoredSource } from '#contract';
import { Database, digest, isId, lookUpBy } from '#platform';
import { SourceText } from '#research';

const CACHED_CHARS = 12_000_000;

interface Content {
  url: string;
  title: string;
  text: string;
}

/** The id follows from the content, so the same text is stored once. */
export function sourceRow(
  workspaceId: string,
  { url, title, text }: Content,
): Content & { id: string; workspaceId: string } {
  return { id: `source_${digest(workspaceId, url, title, text)}`, workspaceId, url, title, text };
}

@Injectable()
export class Sources {
  // Sources never change, so a cached one is never stale.
  private readonly cache = new LRUCache<string, SourceText>({
    maxSize: CACHED_CHARS,
    sizeCalculation: ({ passages }) => 500 + (passages.at(-1)?.end ?? 0),
  });

  private readonly stored = lookUpBy<SourceText>(
    ({ id }) => id,
    async (ids) => (await this.db.source.findMany({ where: { id: { in: ids } } })).map((row) => this.remember(row)),
  );

  constructor(private readonly db: Database) {}

  async get(workspaceId: string, id: string): Promise<StoredSource> {
    const row = isId('source', id) ? await this.db.source.findUnique({ where: { id, workspaceId } }) : null;
    if (!row) throw new NotFoundError('No source has this source_id.');
    return { source_id: row.id, url: row.url, title: row.title, text: row.text };
  }

  async store(workspaceId: string, content: Content): Promise<SourceText> {
    const row = sourceRow(workspaceId, content);
    // Retention goes by the date, so text that is read again counts as new.
    await this.db.source.upsert({
      where: { id: row.id },
      create: row,
      update: { createdAt: new Date() },
      select: { id: true },
    });
    return this.cache.get(row.id) ?? this.remember(row);
  }

  /** The sources with these ids, split into passages, in the same order. */
  async read(ids: string[]): Promise<SourceText[]> {
    const found = await Promise.all(ids.map(async (id) => this.cache.get(id) ?? this.stored.add(id)));
    return found.filter((source) => source !== undefined);
  }

  private remember({ id, url, title, text }: Content & { id: string }): SourceText {
    const source = new SourceText(id, url, title, text);
    this.cache.set(id, source);
    return source;
  }
}
