import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import type { Page } from '#documents';
import { Database, digest, Settings } from '#platform';
import type { WebPage } from '../sites/web-page.js';
import type { PageFailure } from './page-failure.js';

export type Opened = WebPage | PageFailure;

/** An earlier release stored walls as pages, so what it left is downloaded again. */
type StoredPage = Omit<WebPage, 'source'> & { isChecked?: true };

declare global {
  namespace PrismaJson {
    type PageDetails = StoredPage | PageFailure;
  }
}

/** Long enough that a run waits for a dead site once, and short enough that the next run tries it again. */
const FAILURE_MAX_AGE_MS = 120_000;

/** Each workspace's own, because a page may come from a private host, and what a workspace reads is its business. */
@Injectable()
export class PageCache {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly settings: Settings,
  ) {}

  async get(workspaceId: string, url: string, after?: Date | null): Promise<Opened | null> {
    const row = await this.db.page.findUnique({ where: { workspaceId_urlKey: { workspaceId, urlKey: digest(url) } } });
    const maxAgeMs = Math.min(this.settings.pageMaxAgeMs, row?.sourceId ? Infinity : FAILURE_MAX_AGE_MS);
    if (!row || Date.now() - row.fetchedAt.getTime() >= maxAgeMs || (after && row.fetchedAt < after)) return null;
    if ('reason' in row.details) return row.details;
    const { isChecked, ...details } = row.details;
    const [source] = isChecked && row.sourceId ? await this.sources.read([row.sourceId]) : [];
    return source ? { source, ...details } : null;
  }

  /** `urls` all led to the page, which is at the last of them. */
  async put(workspaceId: string, urls: string[], { title, text, links, next }: Page): Promise<WebPage> {
    const source = await this.sources.store(workspaceId, { url: urls.at(-1) ?? '', title, text });
    for (const url of new Set(urls)) await this.write(workspaceId, url, source.id, { links, next, isChecked: true });
    return { source, links, next };
  }

  putFailure(workspaceId: string, url: string, failure: PageFailure): Promise<void> {
    return this.write(workspaceId, url, null, failure);
  }

  private async write(
    workspaceId: string,
    url: string,
    sourceId: string | null,
    details: PrismaJson.PageDetails,
  ): Promise<void> {
    const key = { workspaceId, urlKey: digest(url) };
    const content = { sourceId, details, fetchedAt: new Date() };
    await this.db.page.upsert({
      where: { workspaceId_urlKey: key },
      create: { ...key, ...content },
      update: content,
      select: { urlKey: true },
    });
  }
}
