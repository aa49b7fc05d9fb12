import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { NotFoundError, type StoredSource } from '#contract';
import { type SourceContent, SourceText } from '#evidence';
import { Database, digest, isId, lookUpBy, type Source } from '#platform';

declare global {
  namespace PrismaJson {
    type Links = NonNullable<SourceContent['links']>;
  }
}

const CACHED_CHARS = 12_000_000;

/** The id follows from the content, so the same text is stored once. */
export function sourceId(workspaceId: string, { url, title, text, links }: SourceContent): string {
  return `source_${digest(workspaceId, url, title, text, ...(links?.length ? [JSON.stringify(links)] : []))}`;
}

@Injectable()
export class Sources {
  // Sources never change, so a cached one is never stale.
  private readonly cache = new LRUCache<string, SourceText>({
    maxSize: CACHED_CHARS,
    sizeCalculation: ({ text }) => 500 + text.length,
  });

  /** Many candidates may come from one large source at once, which is indexed for the first of them only. */
  private readonly loading = new Map<string, Promise<SourceText | undefined>>();

  private readonly stored = lookUpBy<Source>(
    ({ id }) => id,
    (ids) => this.db.source.findMany({ where: { id: { in: ids } } }),
  );

  constructor(private readonly db: Database) {}

  async get(workspaceId: string, id: string): Promise<StoredSource> {
    const row = isId('source', id) ? await this.db.source.findUnique({ where: { id, workspaceId } }) : null;
    if (!row) throw new NotFoundError('No source has this source_id.');
    return { source_id: row.id, url: row.url, title: row.title, text: row.text };
  }

  async store(workspaceId: string, { url, title, text }: SourceContent): Promise<SourceText> {
    const row = { id: sourceId(workspaceId, { url, title, text }), workspaceId, url, title, text };
    // Retention goes by the date, so text that is read again counts as new.
    await this.db.source.upsert({
      where: { id: row.id },
      create: row,
      update: { createdAt: new Date() },
      select: { id: true },
    });
    return this.cache.get(row.id) ?? this.remember(row.id, row);
  }

  /** The sources with these ids, split into passages, in the same order. */
  async read(ids: string[]): Promise<SourceText[]> {
    const found = await Promise.all(ids.map(async (id) => this.cache.get(id) ?? this.load(id)));
    return found.filter((source) => source !== undefined);
  }

  private load(id: string): Promise<SourceText | undefined> {
    const loading =
      this.loading.get(id) ??
      this.stored
        .add(id)
        .then((row) => row && this.remember(id, { ...row, links: row.links ?? undefined }))
        .finally(() => this.loading.delete(id));
    this.loading.set(id, loading);
    return loading;
  }

  private async remember(id: string, content: SourceContent): Promise<SourceText> {
    const source = await SourceText.load(id, content);
    this.cache.set(id, source);
    return source;
  }
}
