import { Injectable } from '@nestjs/common';
import { CollectionSearch, Sources } from '#collections';
import { ProviderError, WEB, type WorkContext } from '#contract';
import type { Evidence } from '#evidence';
import type { Frame } from '#judges';
import {
  asEvidence,
  type Browser,
  byRank,
  type Effort,
  effortOfProcessor,
  Judges,
  openResults,
  Translations,
  Web,
} from '#research';
import { isLastAttempt, type Step } from '#runs';
import type { Task } from './task.js';

export interface Searched {
  /** Those that were sent to the web. */
  queries: string[];
  evidence: Evidence[];
  /** Search results that gave no source. */
  unread: number;
}

/** Runs the searches for one subject of a task, and stores what they lead to. */
@Injectable()
export class TaskSearch {
  constructor(
    private readonly web: Web,
    private readonly collections: CollectionSearch,
    private readonly sources: Sources,
    private readonly judges: Judges,
    private readonly translations: Translations,
  ) {}

  async search(step: Step, task: Task, frame: Frame, context: WorkContext): Promise<Searched> {
    const effort = effortOfProcessor(task.assignment.processor);
    // An entity's own site is free to read, and research searches for whatever that leaves open.
    const queries = task.sources.includes(WEB) && frame.url === null ? frame.queries : [];
    const { unread, found } = await searchWeb(
      step,
      this.web.browser(task, context),
      { ...frame, queries },
      effort,
      context,
    );
    return { queries, unread, evidence: [...(await this.inCollections(task, frame, effort, context)), ...found] };
  }

  /** Research finds an entity's documents by its name. A topic has none, so its documents are ranked by its queries. */
  private async inCollections(task: Task, frame: Frame, effort: Effort, context: WorkContext): Promise<Evidence[]> {
    const { kind, name, queries } = frame;
    await this.collections.prepare(task);
    if (kind !== null) return [];
    const brief = { objective: name, entityType: 'topic', conditions: [{ name, description: queries.join('; ') }] };
    const planned = [{ condition: name, queries: [name, ...queries], required: false }];
    const plan = await this.translations.forCollections(task, brief, planned, this.judges.for(effort), context);
    const leads = await this.collections.leads(task, plan, effort.documents);
    const texts = await this.sources.read([...new Set(leads.map(({ sourceId }) => sourceId))]);
    return texts.map((source) => ({ source, own: true }));
  }
}

async function searchWeb(step: Step, browser: Browser, frame: Frame, effort: Effort, context: WorkContext) {
  const tries = await Promise.allSettled(frame.queries.map((query) => browser.search(query)));
  const pages = tries.flatMap((one) => (one.status === 'fulfilled' ? one.value : []));
  for (const { reason } of tries.filter((one) => one.status === 'rejected')) {
    // An outage must not pass for a web that has nothing to say.
    const isItsOwn =
      reason instanceof ProviderError &&
      (reason.reach === 'transient' ? isLastAttempt(step) : reason.reach === 'request');
    if (pages.length === 0 || !isItsOwn) throw reason;
    context.warn({ type: 'search_failed', message: `Some searches failed. ${reason.message}` });
  }
  const results = byRank(pages);
  const { pages: opened, outage } = await openResults(browser, results.slice(0, 2 * effort.documents));
  if (outage) context.warn({ type: 'unread_text', message: outage });
  const found = opened.flatMap((page) =>
    frame.kind === null ? { source: page.source, own: true } : (asEvidence(frame, page) ?? []),
  );
  return { found, unread: results.length - found.length };
}
