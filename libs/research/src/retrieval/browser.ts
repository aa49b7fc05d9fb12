import type { Sources } from '#collections';
import { callProvider, clip, LIMITS, ProviderError, type WorkContext } from '#contract';
import { imageIn, type ModelImage } from '#model';
import { policyAdmits, type SearchPage, type SearchResult, type SourcePolicy, type WebSearch } from '#web';
import type { OpenPage, WebPage } from '../sites/web-page.js';
import type { Opened, PageCache } from './page-cache.service.js';
import type { PageFailure } from './page-failure.js';
import { type LoaderTools, PageLoader, type Viewer } from './page-loader.js';
import { providerText } from './provider-text.js';

export interface WebScope {
  workspaceId: string;
  policy: SourcePolicy;
  /** Pages that were cached before this time are downloaded again. */
  pagesAfter?: Date | null;
}

interface Tools extends LoaderTools {
  cache: PageCache;
  sources: Sources;
  provider: WebSearch | null;
}

interface WebImage {
  url: string;
  image: ModelImage;
}

const NOT_A_URL: PageFailure = { cause: 'unreachable', reason: 'This is not a URL.', transient: false };
const OFF_LIMITS: PageFailure = {
  cause: 'off_limits',
  reason: "The run's source_policy rules this site out.",
  transient: false,
};

/** The web as one piece of work sees it: within its run's source policy, on its bill and under its signal. */
export class Browser {
  constructor(
    private readonly tools: Tools,
    private readonly scope: WebScope,
    private readonly context: WorkContext,
  ) {}

  async search(query: string, page = 0): Promise<SearchPage> {
    const { provider } = this.tools;
    const request = { query, page, policy: this.scope.policy };
    if (provider)
      return callProvider(this.context, { kind: 'search' }, request, (call) => provider.search(request, call));
    throw new ProviderError(
      'service',
      'Web search is not set up on this worker. Give it the search settings of the API.',
    );
  }

  readonly open: OpenPage = async (url) => {
    const opened = await this.visit(url);
    return 'source' in opened ? opened : null;
  };

  /** The provider's text of a result whose page cannot be read, if it gave any. It is never cached as the page. */
  async standIn(result: SearchResult): Promise<WebPage | null> {
    const content = await providerText(result, this.tools.readers, this.context.signal);
    return (
      content && { source: await this.tools.sources.store(this.scope.workspaceId, content), links: [], next: null }
    );
  }

  /** Whether the run's source policy lets it read this address. */
  admits(address: string): boolean {
    const url = urlOf(address);
    return url !== undefined && policyAdmits(this.scope.policy, url);
  }

  /** The page, or why it cannot be read. `retry` tries again one that failed a moment ago for a transient reason. */
  async visit(address: string, { retry = false } = {}): Promise<Opened> {
    const opened = await this.load(address, retry);
    if (this.admits(address)) this.context.visited?.(address, 'cause' in opened ? opened.cause : null);
    return opened;
  }

  private async load(address: string, retry: boolean): Promise<Opened> {
    const { workspaceId, policy } = this.scope;
    const url = urlOf(address);
    if (!url) return NOT_A_URL;
    const known = await this.recall(url);
    if (known && !(retry && 'reason' in known && known.transient)) return known;

    const opened = await this.download<never>(url, null);
    // A lasting failure may be this run's policy refusing a redirect, which is no reason for another run to give up.
    const isShared = 'reason' in opened && (opened.transient || policy.include.length + policy.exclude.length === 0);
    if (isShared) await this.tools.cache.putFailure(workspaceId, url, opened);
    return opened;
  }

  /**
   * For an address that a user asked for by itself: it may be an image, an earlier failure does not stand, and what was
   * guessed or left out in reading it is worth a warning.
   */
  async view(address: string): Promise<Opened | WebImage> {
    const url = urlOf(address);
    if (!url) return NOT_A_URL;
    const known = await this.recall(url);
    if (known && 'source' in known) return known;
    return this.download(url, {
      instead: ({ bytes, url }) => {
        const image = imageIn(bytes);
        return image && { url, image };
      },
      warn: (message) => this.context.warn({ type: 'file', message }),
    });
  }

  /** What can be said of a URL without fetching it. */
  private async recall(url: string): Promise<Opened | null> {
    const { workspaceId, policy } = this.scope;
    if (!policyAdmits(policy, url)) return OFF_LIMITS;
    const cached = await this.tools.cache.get(workspaceId, url, this.scope.pagesAfter);
    return cached && 'source' in cached && !policyAdmits(policy, cached.source.url) ? OFF_LIMITS : cached;
  }

  private async download<T>(url: string, viewer: Viewer<T> | null): Promise<Opened | T> {
    const { workspaceId, policy } = this.scope;
    const loaded = await new PageLoader(this.tools, policy, this.context, viewer).load(url);
    if ('reason' in loaded) return loaded;
    if ('other' in loaded) return loaded.other;
    const { page, urls } = loaded;
    for (const warning of page.warnings ?? []) viewer?.warn(warning);
    return this.tools.cache.put(workspaceId, urls, { ...page, text: clip(page.text, LIMITS.webPageChars) });
  }
}

function urlOf(address: string): string | undefined {
  return URL.parse(address.includes('://') ? address : `https://${address}`)?.href.replace(/#.*/s, '');
}
