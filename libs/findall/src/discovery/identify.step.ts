import { Injectable } from '@nestjs/common';
import { clip, type WorkContext } from '#contract';
import { pageKey } from '#identity';
import { Database } from '#platform';
import { locate, type OpenPage, Web } from '#research';
import type { Step } from '#runs';
import { type Run, type Settle, type StepHandler, usesWeb } from '../run/run.js';
import { admit } from './admission.js';
import { KnownEntities } from './known-entities.service.js';
import { KnownIndex } from './known-index.js';
import { isProfileLink, type Mention } from './mention.js';
import { mentionsOfProspect } from './mentions-table.js';
import { closeProspect, linkedFirst } from './prospects.js';

type ProspectStep = Step<'identify' | 'admit'>;

/** Finds out where an entity lives before anything is paid to judge it. Fetching is free, and the pages are needed next. */
@Injectable()
export class IdentifyStep implements StepHandler<'identify' | 'admit'> {
  constructor(
    private readonly db: Database,
    private readonly web: Web,
    private readonly known: KnownEntities,
  ) {}

  async perform({ input }: ProspectStep, run: Run, context: WorkContext): Promise<Settle> {
    const waiting = await mentionsOfProspect(this.db, input.prospectId);
    if (!usesWeb(run)) return this.admitting(input, run, waiting, waiting);
    const { open } = this.web.browser(run, context);
    const known = await this.known.of(run);
    // In turn, because most of the links lead to one site, which the first leaves in the cache.
    const followed: Mention[] = [];
    for (const mention of linkedFirst(waiting)) followed.push(await this.follow(mention, known, open));
    return this.admitting(input, run, waiting, linkedFirst(followed));
  }

  async giveUp({ input }: ProspectStep, _cause: string, run: Run): Promise<Settle> {
    const waiting = await mentionsOfProspect(this.db, input.prospectId);
    return this.admitting(input, run, waiting, linkedFirst(waiting));
  }

  private async follow(found: Mention, known: KnownIndex, open: OpenPage): Promise<Mention> {
    const { name, url: link, source } = found;
    if (link === null || known.find(found)?.located) return found;

    const location = await locate(name, link, open);
    if (!location) return isProfileLink(found) ? { ...found, url: null } : found;

    // Candidates have been followed to their homes already, but exclusions are as the user wrote them.
    const via = [link];
    for (const called of [name, ...(location.aliases ?? [])]) {
      for (const { url, value } of known.namesakes(called)) {
        const home = value.candidateId === null ? await locate(called, url, open) : null;
        if (home && pageKey(home.url) === pageKey(location.url)) via.push(url);
      }
    }
    // Users match results to their own rows by the URL that they gave.
    return source ? { ...found, ...location, via } : { ...found, ...location, url: link, via: [location.url, ...via] };
  }

  private async admitting(
    { prospectId }: ProspectStep['input'],
    run: Run,
    waiting: { id: bigint }[],
    mentions: Mention[],
  ): Promise<Settle> {
    const known = await this.known.of(run);
    return async (change) => {
      await closeProspect(change, prospectId, waiting);
      const fresh = await admit(change, known, mentions);
      for (const { name } of mentions.filter((mention) => !mention.source && !fresh.includes(mention))) {
        const message = `"${clip(name, 100)}" in candidate_list is excluded, or is the same entity as another entry.`;
        change.warn({ type: 'candidate_skipped', message });
      }
    };
  }
}
