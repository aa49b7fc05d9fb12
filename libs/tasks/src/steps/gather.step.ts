import { Injectable } from '@nestjs/common';
import { CollectionSearch, Sources } from '#collections';
import { ProviderError, WEB, type WorkContext } from '#contract';
import { type Effort, effortOfProcessor } from '#inquiries';
import { type Browser, Web } from '#pages';
import { asEvidence, byRank, type Evidence, type Frame } from '#research';
import type { Settle, Step, StepHandler } from '#runs';
import type { Task } from '../task.js';
import type { Framed } from './frame.step.js';
import { progressEvent } from './progress.js';

export interface Gathered extends Framed {
  sources: { id: string; own: boolean }[];
  /** Search results that gave no source. */
  unread: number;
}

/** Runs the task's searches and stores what they lead to. */
@Injectable()
export class GatherStep implements StepHandler<Task> {
  constructor(
    private readonly web: Web,
    private readonly search: CollectionSearch,
    private readonly sources: Sources,
  ) {}

  async perform({ input }: Step<Framed>, task: Task, context: WorkContext): Promise<Settle<Task>> {
    const { frame } = input;
    const effort = effortOfProcessor(task.assignment.processor);
    // An entity's own site is free to read, and the answer step searches for whatever that leaves open.
    const queries = task.sources.includes(WEB) && frame.url === null ? frame.queries : [];
    const { unread, found } = await searchWeb(this.web.browser(task, context), { ...frame, queries }, effort, context);
    const inCollections = await this.searchCollections(task, frame, effort);
    const evidence = [...inCollections, ...found];

    return async (change) => {
      for (const query of queries) change.emit({ type: 'task_run.progress_msg.search', message: query });
      const read = evidence.map(({ source }) => source.url);
      change.emit(progressEvent(50, read, unread));
      const sources = evidence.map(({ source, own }) => ({ id: source.id, own }));
      await change.owe([{ kind: 'answer', input: { ...input, sources, unread } satisfies Gathered }]);
    };
  }

  /** Research finds an entity's documents by its name. A topic has none, so its documents are ranked by its queries. */
  private async searchCollections(task: Task, { kind, name, queries }: Frame, effort: Effort): Promise<Evidence[]> {
    await this.search.prepare(task);
    if (kind !== null) return [];
    const plan = [{ condition: name, queries: [name, ...queries], required: false }];
    const leads = await this.search.leads(task, plan, effort.documents);
    const texts = await this.sources.read([...new Set(leads.map(({ sourceId }) => sourceId))]);
    return texts.map((source) => ({ source, own: true }));
  }
}

async function searchWeb(browser: Browser, frame: Frame, effort: Effort, context: WorkContext) {
  const tries = await Promise.allSettled(frame.queries.map((query) => browser.search(query)));
  const pages = tries.flatMap((one) => (one.status === 'fulfilled' ? one.value : []));
  for (const { reason } of tries.filter((one) => one.status === 'rejected')) {
    // An outage must not pass for a web that has nothing to say.
    if (pages.length === 0 || !(reason instanceof ProviderError) || reason.reach === 'service') throw reason;
    context.warn({ type: 'search_failed', message: `Some searches failed. ${reason.message}` });
  }
  const urls = byRank(pages);
  const { pages: opened, outage } = await browser.openResults(urls.slice(0, 2 * effort.documents));
  if (outage) context.warn({ type: 'unread_text', message: outage });
  const found = opened.flatMap((page) =>
    frame.kind === null ? { source: page.source, own: true } : (asEvidence(frame, page) ?? []),
  );
  return { found, unread: urls.length - found.length };
}
