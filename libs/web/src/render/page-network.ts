import type { Request, Route } from 'playwright-core';
import { LIMITS } from '#contract';
import { FetchFailure } from '../fetch/fetch-failure.js';
import type { Fetcher, Visit } from '../fetch/fetcher.js';

/** A page as it was downloaded, before its scripts have run. */
export interface Shell {
  url: string;
  contentType: string;
  bytes: Uint8Array;
}

/** Nothing else can add text to the page. */
const FETCHED_TYPES = new Set(['script', 'xhr', 'fetch', 'other']);
/** Running these would earn the page a pass through a wall. */
const CHALLENGE =
  /\/cdn-cgi\/challenge-platform\/|challenges\.cloudflare\.com|\.awswaf\.com|captcha-delivery\.com|datadome\.co\/|_Incapsula_Resource|\/recaptcha\/|hcaptcha\.com|px-cdn\.net|px-cloud\.net/;
/** The fetcher writes these itself. */
const OWN_HEADERS = /^(?:host|cookie|connection|content-length|accept-encoding|user-agent|sec-.*|proxy-.*)$/;
const ALLOW_ORIGIN = 'access-control-allow-origin';

/** Answers every request of one rendered page, through the fetcher or not at all. */
export class PageNetwork {
  /** Where the page's script sent the visitor. That is a download of its own, checked like any other. */
  leftFor: string | undefined;
  private inFlight = 0;
  private hasFailed = false;
  private isOpened = false;
  private requests = 0;
  private bytes = 0;

  constructor(
    private readonly fetcher: Fetcher,
    readonly shell: Shell,
    private readonly visit: Visit,
  ) {}

  get isBusy(): boolean {
    return this.inFlight > 0;
  }

  get isIncomplete(): boolean {
    return this.hasFailed || this.isBusy;
  }

  /** `isMain` is whether the request would replace the page. */
  async answer(route: Route, isMain: boolean): Promise<void> {
    const request = route.request();
    if (isMain) return this.navigate(route);
    // Bundlers hold a view back until its style sheet has loaded.
    if (request.resourceType() === 'stylesheet') return route.fulfill({ contentType: 'text/css', body: '' });
    if (!this.admits(request)) return route.abort();
    this.inFlight++;
    try {
      await this.forward(route);
    } catch (error) {
      this.hasFailed ||= error instanceof FetchFailure && error.outlook === 'transient';
      await route.abort();
    } finally {
      this.inFlight--;
    }
  }

  private navigate(route: Route): Promise<void> {
    const { url, contentType, bytes } = this.shell;
    if (!this.isOpened) {
      this.isOpened = true;
      return route.fulfill({ contentType, body: Buffer.from(bytes) });
    }
    const request = route.request();
    if (request.method() === 'GET' && request.url() !== url) this.leftFor ??= request.url();
    // Any other code would put an error page in the page's place.
    return route.abort('aborted');
  }

  private admits(request: Request): boolean {
    return (
      FETCHED_TYPES.has(request.resourceType()) &&
      ['GET', 'POST'].includes(request.method()) &&
      !CHALLENGE.test(request.url()) &&
      this.bytes < LIMITS.renderBytes &&
      ++this.requests <= LIMITS.renderRequests
    );
  }

  private async forward(route: Route): Promise<void> {
    const request = route.request();
    const [url, page] = [new URL(request.url()), new URL(this.shell.url)];
    const body = request.method() === 'POST' ? (request.postData() ?? '') : undefined;
    if ((this.bytes += body?.length ?? 0) > LIMITS.renderBytes) return route.abort();
    const headers = Object.fromEntries(Object.entries(request.headers()).filter(([name]) => !OWN_HEADERS.test(name)));
    // A stranger's page must not post to a private host that is allowed for the sake of webhooks.
    const publicOnly = body !== undefined && url.origin !== page.origin;
    const reply = await this.fetcher.fetchForScript({ url: url.href, headers, body, publicOnly }, this.visit);
    this.bytes += reply.bytes.length;
    this.hasFailed ||= reply.status === 429 || reply.status >= 500;

    // Chromium does not see the redirects, so it would take another origin's reply for the page's own.
    const allowedOrigin = reply.headers.get(ALLOW_ORIGIN);
    const isMoved = new URL(reply.url).origin !== url.origin;
    if (isMoved && request.resourceType() !== 'script' && allowedOrigin !== '*' && allowedOrigin !== page.origin)
      return route.abort();
    await route.fulfill({
      status: reply.status,
      body: reply.bytes,
      headers: {
        'content-type': reply.headers.get('content-type') ?? 'text/plain',
        // Without this header, Playwright adds one that lets every origin in.
        [ALLOW_ORIGIN]: allowedOrigin ?? url.origin,
        'access-control-allow-credentials': reply.headers.get('access-control-allow-credentials') ?? 'false',
      },
    });
  }
}
