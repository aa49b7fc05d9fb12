import { LIMITS, type UnreadCause, type WorkContext } from '#contract';
import { type Page, type PageInput, type Readers, UnreadableFileError } from '#documents';
import { Cookies, type Fetched, type Fetcher, type Renderer, type SourcePolicy } from '#web';
import { obstructed, type PageFailure } from './page-failure.js';

export interface LoaderTools {
  readers: Pick<Readers, 'page'>;
  fetcher: Fetcher;
  renderer: Renderer | null;
}

export interface Viewer<T> {
  /** What the download is, if it is not a page. */
  instead(download: PageInput): T | null;
  warn(message: string): void;
}

/** `urls` all led to the page, which is at the last of them. */
type Loaded<T> = { page: Page; urls: string[] } | { other: T } | PageFailure;

/** What an error page can tell that its status does not. */
const WALLS: UnreadCause[] = ['bot_wall', 'consent_wall', 'login_wall', 'parked'];

/** One visit: downloads a page, follows where it leads, runs its scripts if it needs that, and tells it from a wall. */
export class PageLoader<T = never> {
  private readonly cookies = new Cookies();
  private readonly urls: string[] = [];
  private redirectsLeft: number = LIMITS.metaRedirects;

  constructor(
    private readonly tools: LoaderTools,
    private readonly policy: SourcePolicy,
    private readonly context: Pick<WorkContext, 'signal' | 'spend'>,
    private readonly viewer: Viewer<T> | null = null,
  ) {}

  async load(url: string): Promise<Loaded<T>> {
    const { viewer } = this;
    const fetched = await this.tools.fetcher.fetch(url, { ...this.visit, images: viewer !== null });
    if (!fetched.ok) return this.explain(fetched, url);
    this.context.spend({ pages: 1 });
    this.urls.push(url, fetched.url);
    if (fetched.truncated) viewer?.warn(`Only the first ${fetched.bytes.length} bytes were downloaded.`);
    const other = viewer?.instead(fetched);
    if (other) return { other };

    const page = await this.read(fetched);
    if ('reason' in page) return page;
    // A challenge redirects to its own next step.
    if (page.redirect && page.obstacle !== 'bot_wall') {
      if (this.redirectsLeft-- > 0) return this.load(page.redirect);
      if (page.obstacle) return obstructed('redirect_loop');
    }
    const { renderer } = this.tools;
    const needsScripts = page.obstacle === 'needs_browser' || page.mayGrow;
    if (!renderer || !needsScripts) return this.accept(page);
    const urls = [...this.urls];
    const rendered = await this.render(renderer, fetched);
    return 'reason' in rendered && !page.obstacle ? { page, urls } : rendered;
  }

  private get visit() {
    return { signal: this.context.signal, policy: this.policy, cookies: this.cookies };
  }

  private async render(renderer: Renderer, shell: PageInput): Promise<Loaded<T>> {
    const rendered = await renderer.render(shell, this.visit);
    if (rendered.kind === 'failure')
      return { cause: 'needs_browser', reason: rendered.reason, transient: rendered.transient };
    if (rendered.kind === 'redirect')
      return this.redirectsLeft-- > 0 ? this.load(rendered.url) : obstructed('redirect_loop');

    // The byte-order mark overrules the charset that the page's own `<meta>` still names.
    const bytes = new TextEncoder().encode(`\ufeff${rendered.html}`);
    const page = await this.read({ url: shell.url, contentType: 'text/html; charset=utf-8', bytes });
    if ('reason' in page) return page;
    if (page.obstacle !== 'needs_browser' && page.obstacle !== 'empty') return this.accept(page);
    return rendered.isIncomplete
      ? { cause: 'unreachable', reason: 'The page could not load its scripts or its data.', transient: true }
      : { cause: 'empty', reason: 'The page has no text, even in a browser.', transient: false };
  }

  private accept(page: Page): Loaded<T> {
    if (page.obstacle) return obstructed(page.obstacle);
    return page.text === '' && page.links.length === 0 ? obstructed('empty') : { page, urls: this.urls };
  }

  private async explain(
    { cause, reason, transient, errorPage }: Fetched & { ok: false },
    url: string,
  ): Promise<PageFailure> {
    const page = errorPage && (await this.read({ ...errorPage, url }));
    const wall = page && 'obstacle' in page ? page.obstacle : undefined;
    // A placeholder that comes with a 503 is meant to pass.
    if (!wall || !WALLS.includes(wall) || (transient && wall !== 'bot_wall')) return { cause, reason, transient };
    return obstructed(wall);
  }

  private async read({ url, contentType, bytes }: PageInput): Promise<Page | PageFailure> {
    try {
      return await this.tools.readers.page({ url, contentType, bytes }, this.context.signal);
    } catch (error) {
      if (error instanceof UnreadableFileError) return { cause: 'unreadable', reason: error.message, transient: false };
      throw error;
    }
  }
}
