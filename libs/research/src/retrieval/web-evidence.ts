import { allFinished, isRefusal } from '#contract';
import type { Evidence } from '#evidence';
import type { WordsIn } from '../research.js';
import { locate } from '../sites/locate.js';
import { mayBeAbout } from '../sites/ownership.js';
import { asEvidence, readOwnSite } from '../sites/site-evidence.js';
import type { OpenPage, WebPage } from '../sites/web-page.js';
import type { Effort } from '../tiers.js';
import type { Browser } from './browser.js';
import type { PageFailure } from './page-failure.js';
import { openResults } from './search-results.js';

/** Why a source that might have settled a question could not be read. */
export type Unread = Pick<PageFailure, 'reason' | 'transient'>;

/** What the web says about one entity: its own site, which is free to read, and what searches add. */
export class WebEvidence {
  /** Why a search was refused, which makes silence meaningless. */
  refusedSearch: string | null = null;

  private home: WebPage | null = null;
  private unreadSite: Unread | null = null;
  private unreadElsewhere: Unread | null = null;
  private resultsOutage: Unread | null = null;
  private readonly searched = new Map<string, Evidence[]>();

  /** `links` are other addresses that mentions gave for it, such as profiles. */
  constructor(
    private readonly browser: Browser,
    readonly entity: { name: string; url: string | null },
    private readonly links: string[],
    private readonly effort: Effort,
  ) {}

  /** Pages elsewhere count only for want of a site of its own, since nearly every search meets some wall. */
  get unread(): Unread | null {
    return this.unreadSite ?? this.resultsOutage ?? (this.home ? null : this.unreadElsewhere);
  }

  /** Opens the page at the entity's address, unless that has been done. Says whether it could not be read. */
  async isSiteUnread(retry = false): Promise<boolean> {
    const { url } = this.entity;
    if (this.home || url === null || url.startsWith('muster:') || !this.browser.admits(url)) return false;
    if (this.unreadSite && !retry) return true;
    const opened = await this.browser.visit(url, { retry });
    this.home = 'source' in opened ? opened : null;
    this.unreadSite = 'source' in opened ? null : because('Its site could not be read', opened);
    return this.home === null;
  }

  async find(wordsIn: WordsIn, lookFor: string | null): Promise<Evidence[]> {
    if (lookFor !== null) await this.search(`${this.entity.name} ${lookFor}`);
    const [site, profiles] = await Promise.all([this.readSite(wordsIn, lookFor !== null), this.readLinks()]);
    return [...site, ...profiles, ...[...this.searched.values()].flat()];
  }

  private async readSite(wordsIn: WordsIn, retry: boolean): Promise<Evidence[]> {
    await this.isSiteUnread(retry);
    if (!this.home) return [];
    this.unreadSite = null;
    const open = this.opener(retry, (failure) => {
      this.unreadSite ??= because('A page of its site could not be read', failure);
    });
    return readOwnSite(this.entity.name, this.home, wordsIn, this.effort.sitePages, open);
  }

  private async readLinks(): Promise<Evidence[]> {
    const pages = await allFinished(this.links.map(this.opener(false, (failure) => this.noteElsewhere(failure))));
    return pages.flatMap((page) => (page && asEvidence(this.entity, page)) ?? []);
  }

  private async search(query: string): Promise<void> {
    if (this.searched.has(query)) return;
    try {
      const results = (await this.browser.search(query)).results.slice(0, this.effort.documents);
      const { pages, unread, outage } = await openResults(this.browser, results);
      if (outage) this.resultsOutage ??= { reason: outage, transient: true };
      for (const { result, failure } of unread) {
        if (unread.length === results.length || mayBeAbout(this.entity.name, result)) this.noteElsewhere(failure);
      }
      const evidence = pages.flatMap((page) => asEvidence(this.entity, page) ?? []);
      this.searched.set(query, evidence);
      const own = evidence.find(({ own }) => own);
      if (this.entity.url === null && own)
        this.entity.url = (await locate(this.entity.name, own.source.url, this.browser.open))?.url ?? null;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.refusedSearch = error.message;
    }
  }

  private noteElsewhere(failure: PageFailure): void {
    this.unreadElsewhere ??= because('A page about it could not be read', failure);
  }

  /** A dead link withholds nothing, and neither does a page that the run's policy rules out. */
  private opener(retry: boolean, note: (failure: PageFailure) => void): OpenPage {
    return async (url) => {
      const opened = await this.browser.visit(url, { retry });
      if ('source' in opened) return opened;
      if (opened.cause !== 'not_found' && this.browser.admits(url)) note(opened);
      return null;
    };
  }
}

function because(lead: string, { reason, transient }: PageFailure): Unread {
  return { reason: `${lead}: ${reason}`, transient };
}
