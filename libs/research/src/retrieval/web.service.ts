import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Sources } from '#collections';
import type { WorkContext } from '#contract';
import { Readers } from '#documents';
import { Settings, VERSION } from '#platform';
import { createWebSearch, Fetcher, Renderer, type WebSearch } from '#web';
import { Browser, type WebScope } from './browser.js';
import { PageCache } from './page-cache.service.js';

/** Holds the process's one fetcher, renderer and search client, which keep the limits on what they use. */
@Injectable()
export class Web implements OnApplicationShutdown {
  private readonly fetcher: Fetcher;
  private readonly renderer: Renderer | null;
  private readonly provider: WebSearch | null;

  constructor(
    private readonly cache: PageCache,
    private readonly sources: Sources,
    private readonly readers: Readers,
    { addressGuard, pageTimeoutMs: timeoutMs, render, search }: Settings,
  ) {
    const userAgent = `Mozilla/5.0 (compatible; Muster/${VERSION})`;
    this.fetcher = new Fetcher({ guard: addressGuard, userAgent, timeoutMs });
    const { isOn, chromium } = render;
    this.renderer = isOn && chromium ? new Renderer({ chromium, fetcher: this.fetcher, userAgent, timeoutMs }) : null;
    this.provider = search && createWebSearch(search);
  }

  browser(scope: WebScope, context: WorkContext): Browser {
    const { cache, sources, readers, fetcher, renderer, provider } = this;
    return new Browser({ cache, sources, readers, fetcher, renderer, provider }, scope, context);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.renderer?.close(), this.fetcher.close(), this.provider?.close()]);
  }
}
