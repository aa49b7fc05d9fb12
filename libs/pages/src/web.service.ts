import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { WorkContext } from '#contract';
import { Readers } from '#documents';
import { Settings, VERSION } from '#platform';
import { createWebSearch, Fetcher, type WebSearch } from '#web';
import { Browser, type WebScope } from './browser.js';
import { PageCache } from './page-cache.service.js';

/** Holds the process's one fetcher and one search client, which keep the limits on hosts and on the provider. */
@Injectable()
export class Web implements OnApplicationShutdown {
  private readonly fetcher: Fetcher;
  private readonly provider: WebSearch | null;

  constructor(
    private readonly cache: PageCache,
    private readonly readers: Readers,
    { addressGuard, pageTimeoutMs, search }: Settings,
  ) {
    const userAgent = `Mozilla/5.0 (compatible; Muster/${VERSION})`;
    this.fetcher = new Fetcher({ guard: addressGuard, userAgent, timeoutMs: pageTimeoutMs });
    this.provider = search && createWebSearch(search);
  }

  browser(scope: WebScope, context: WorkContext): Browser {
    const { cache, readers, fetcher, provider } = this;
    return new Browser({ cache, readers, fetcher, provider }, scope, context);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.fetcher.close(), this.provider?.close()]);
  }
}
