import { LRUCache } from 'lru-cache';
import type { Dispatcher } from 'undici';
import { LIMITS, type UnreadCause } from '#contract';
import type { AddressGuard } from '../address-guard.js';
import { guardedAgent } from '../guarded-agent.js';
import { exchange, type Incoming, type Outgoing } from '../http/exchange.js';
import type { ReplyHeaders } from '../http/headers.js';
import { TimeBudget, untilAborted } from '../http/waiting.js';
import { policyAdmits, type SourcePolicy } from '../source-policy.js';
import { ACCEPT, type Content, readContent } from './content.js';
import { Cookies } from './cookies.js';
import { type ErrorPage, FetchFailure, failureOf } from './fetch-failure.js';
import { Host } from './host.js';
import { followRedirects, redirectTarget } from './redirects.js';
import { refusalOf, wallIn } from './refusal.js';
import { type RobotsAnswer, RobotsCache } from './robots-cache.js';
import { downloadRobots } from './robots-file.js';

export interface FetcherOptions {
  guard: AddressGuard;
  /** Should contain "Muster", the name that is looked for in robots.txt. */
  userAgent: string;
  /** Requests in flight to one host. */
  perHost?: number;
  /** For all of one page's redirects and its body. Twice as long again may be spent waiting for a turn. */
  timeoutMs?: number;
  maxBytes?: number;
}

export type Fetched =
  | ({
      ok: true;
      /** After redirects, and without a fragment. */
      url: string;
      /** The URLs that redirected, starting with the one asked for. */
      redirects: string[];
    } & Content)
  | {
      ok: false;
      /** It may work later. */
      transient: boolean;
      cause: UnreadCause;
      reason: string;
      errorPage?: ErrorPage;
    };

export interface Visit {
  signal: AbortSignal;
  policy?: SourcePolicy;
  /** Without them, cookies last for this one call. */
  cookies?: Cookies;
}

/** A request that a page's script makes. */
export interface ScriptRequest {
  url: string;
  headers: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
  /** Keeps it from the private hosts that the guard allows. */
  publicOnly: boolean;
}

export interface ScriptReply {
  /** After redirects. */
  url: string;
  status: number;
  headers: ReplyHeaders;
  bytes: Buffer;
}

interface Download<T> {
  /** What to send to each address along the redirects. */
  request(url: URL): Omit<Outgoing, 'signal'>;
  receive(reply: Incoming, url: URL): Promise<T>;
}

interface Hop extends Visit {
  cookies: Cookies;
  /** Apart from `transfer`, so that a page which stood in line still has its full time. */
  waiting: TimeBudget;
  transfer: TimeBudget;
}

const REMEMBERED_HOSTS = 10_000;

/** Downloads pages as a well-behaved crawler does, and only from addresses that the guard admits. */
export class Fetcher {
  private readonly options: Required<FetcherOptions>;
  private readonly agent: Dispatcher;
  private readonly publicAgent: Dispatcher;
  private readonly closing = new AbortController();
  private readonly robots = new RobotsCache((origin) => this.downloadRobots(origin));
  private readonly hosts = new LRUCache<string, Host>({
    max: REMEMBERED_HOSTS,
    memoMethod: () => new Host(this.options.perHost),
  });

  constructor({ guard, userAgent, perHost = 4, timeoutMs = 20_000, maxBytes = LIMITS.downloadBytes }: FetcherOptions) {
    this.options = { guard, userAgent, perHost, timeoutMs, maxBytes };
    this.agent = guardedAgent(guard);
    this.publicAgent = guardedAgent(guard.withoutExceptions());
  }

  /** Rejects only when `signal` aborts. With `images`, an image is downloaded too, rather than refused. */
  async fetch(address: string, { images = false, ...visit }: Visit & { images?: boolean }): Promise<Fetched> {
    try {
      const { url, redirects, found } = await this.download(address, visit, {
        request: () => ({ dispatcher: this.agent, headers: { accept: ACCEPT } }),
        receive: async (reply, url) => {
          if (reply.status >= 300 || reply.status === 204) throw await refusalOf(reply);
          return readContent(reply, url, { maxBytes: this.options.maxBytes, images });
        },
      });
      return { ok: true, url, redirects, ...found };
    } catch (error) {
      visit.signal.throwIfAborted();
      const { outlook, cause, message, errorPage } = failureOf(error);
      return { ok: false, transient: outlook === 'transient', cause, reason: message, errorPage };
    }
  }

  /** Under the same rules as a page, but any status and type of content is an answer. Rejects with a `FetchFailure`. */
  async fetchForScript({ url: address, headers, body, publicOnly }: ScriptRequest, visit: Visit): Promise<ScriptReply> {
    const dispatcher = publicOnly ? this.publicAgent : this.agent;
    const { url, found } = await this.download(address, visit, {
      // The script's headers and body may hold secrets of the origin that it asked.
      request: ({ origin }) =>
        origin === new URL(address).origin ? { dispatcher, headers, body } : { dispatcher, headers: {} },
      receive: async (reply) => {
        const { bytes, truncated } = await reply.read(this.options.maxBytes);
        if (truncated) throw new FetchFailure('lasting', 'unreadable', 'The reply is too large.');
        return { status: reply.status, headers: reply.headers, bytes };
      },
    }).catch((error: unknown) => Promise.reject(failureOf(error)));
    return { url, ...found };
  }

  async close(): Promise<void> {
    this.closing.abort(new FetchFailure('transient', 'unreachable', 'Muster is shutting down.'));
    await Promise.all([this.agent.destroy(), this.publicAgent.destroy()]);
  }

  private download<T>(address: string, { cookies = new Cookies(), ...visit }: Visit, download: Download<T>) {
    const { guard, timeoutMs } = this.options;
    const stoppers = [visit.signal, this.closing.signal];
    const hop = {
      ...visit,
      cookies,
      waiting: new TimeBudget(2 * timeoutMs, stoppers),
      transfer: new TimeBudget(timeoutMs, stoppers),
    };
    return followRedirects(address, guard, (url) => this.hop(url, hop, download), cookies);
  }

  private async hop<T>(url: URL, { policy, cookies, waiting, transfer }: Hop, download: Download<T>): Promise<T | URL> {
    if (policy && !policyAdmits(policy, url.href)) {
      throw new FetchFailure('lasting', 'off_limits', `The source policy leaves out ${url.hostname}.`);
    }
    const rules = await waiting.spend((signal) => untilAborted(this.robots.rulesFor(url.origin), signal));
    if (!rules.allows(url))
      throw new FetchFailure('lasting', 'robots', `The robots.txt of ${url.hostname} forbids this page.`);

    const host = this.hosts.memo(url.host);
    const slot = await host.enter(rules.crawlDelayMs, waiting);
    try {
      const request = download.request(url);
      const headers = { ...request.headers, cookie: cookies.headerFor(url), 'user-agent': this.options.userAgent };
      return await transfer.spend((signal) =>
        exchange(url, { ...request, headers, signal }, async (reply) => {
          host.heed(reply, slot);
          const wall = wallIn(reply);
          if (wall) throw wall;
          cookies.keep(reply.setCookies, url);
          return redirectTarget(reply, url) ?? download.receive(reply, url);
        }),
      );
    } finally {
      slot.release();
    }
  }

  /** The download is shared, so no one caller's signal may stop it. */
  private downloadRobots(origin: string): Promise<RobotsAnswer> {
    const { guard, timeoutMs, userAgent } = this.options;
    const headers = { accept: 'text/plain,*/*;q=0.1', 'user-agent': userAgent };
    return new TimeBudget(timeoutMs, [this.closing.signal]).spend((signal) =>
      downloadRobots(origin, guard, { dispatcher: this.agent, headers, signal }),
    );
  }
}
