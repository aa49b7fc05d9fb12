import type { Browser } from 'playwright-core';
import { LIMITS, messageOf } from '#contract';
import type { Fetcher, Visit } from '../fetch/fetcher.js';
import { Throttle } from '../http/throttle.js';
import { OutOfTimeError, TimeBudget, untilAborted } from '../http/waiting.js';
import { launchChromium } from './chromium.js';
import { PageNetwork, type Shell } from './page-network.js';
import { runPage } from './run-page.js';

export interface RendererOptions {
  chromium: string;
  fetcher: Fetcher;
  userAgent: string;
  /** For one page. Twice as long again may be spent waiting for a turn. */
  timeoutMs: number;
}

export type Rendered =
  /** `isIncomplete`: a request of its scripts failed for a reason that may pass. */
  | { kind: 'page'; html: string; isIncomplete: boolean }
  | { kind: 'redirect'; url: string }
  | { kind: 'failure'; reason: string; transient: boolean };

/** Also how long a failure to start is remembered. */
const IDLE_MS = 60_000;

/** Runs the scripts of pages in one Chromium, which starts when it is first needed and stops when it is idle. */
export class Renderer {
  private readonly turns = new Throttle(LIMITS.renderedAtOnce);
  private readonly closing = new AbortController();
  private browser: Promise<Browser | Error> | undefined;
  private idle: NodeJS.Timeout | undefined;
  private active = 0;

  constructor(private readonly options: RendererOptions) {}

  /** Rejects only when the visit's signal aborts. */
  async render(shell: Shell, visit: Visit): Promise<Rendered> {
    const { timeoutMs } = this.options;
    const stoppers = [visit.signal, this.closing.signal];
    const waiting = new TimeBudget(2 * timeoutMs, stoppers);
    let turn;
    this.active++;
    try {
      turn = await waiting.spend((signal) => this.turns.acquire(signal));
      const browser = await waiting.spend((signal) => untilAborted(this.start(), signal));
      if (browser instanceof Error) return failure(`The page needs JavaScript. ${messageOf(browser)}`, false);
      return await new TimeBudget(timeoutMs, stoppers).spend((signal) =>
        this.inTab(browser, shell, { ...visit, signal }),
      );
    } catch (error) {
      visit.signal.throwIfAborted();
      const what = error instanceof OutOfTimeError ? 'took too long' : 'failed';
      return failure(`The page needs JavaScript, and rendering it ${what}.`, true);
    } finally {
      turn?.release();
      this.active--;
      this.idle ??= setTimeout(() => void (this.active === 0 && this.stop()), IDLE_MS).unref();
      this.idle.refresh();
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    clearTimeout(this.idle);
    await this.stop();
  }

  private async inTab(browser: Browser, shell: Shell, visit: Visit): Promise<Rendered> {
    const { fetcher, userAgent, timeoutMs } = this.options;
    const done = new AbortController();
    const signal = AbortSignal.any([visit.signal, done.signal]);
    const opening = browser.newContext({ userAgent, serviceWorkers: 'block', acceptDownloads: false });
    try {
      const network = new PageNetwork(fetcher, shell, { ...visit, signal });
      // What has loaded by then is still worth reading.
      const readBy = performance.now() + 0.75 * timeoutMs;
      const html = await untilAborted(
        opening.then((context) => runPage(context, network, { readBy, signal })),
        signal,
      );
      if (network.leftFor) return { kind: 'redirect', url: network.leftFor };
      return { kind: 'page', html, isIncomplete: network.isIncomplete };
    } finally {
      done.abort();
      void opening.then((context) => context.close()).catch(() => undefined);
    }
  }

  private start(): Promise<Browser | Error> {
    if (this.browser) return this.browser;
    const starting: Promise<Browser | Error> = launchChromium(this.options.chromium).then(
      (browser) =>
        browser.on('disconnected', () => {
          if (this.browser === starting) this.browser = undefined;
        }),
      (error: unknown) => new Error(messageOf(error)),
    );
    return (this.browser = starting);
  }

  private async stop(): Promise<void> {
    const stopping = this.browser;
    this.browser = undefined;
    const browser = await stopping;
    if (!(browser instanceof Error)) await browser?.close().catch(() => undefined);
  }
}

function failure(reason: string, transient: boolean): Rendered {
  return { kind: 'failure', reason, transient };
}
