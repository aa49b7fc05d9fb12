import { Injectable } from '@nestjs/common';
import { clip, type WorkContext } from '#contract';
import { pageKey } from '#identity';
import { locate, type OpenPage, Web } from '#research';
import type { Step } from '#runs';
import { type Run, usesWeb } from '../run/run.js';
import type { Settle, StepHandler } from '../steps/step.js';
import { Admission } from './admission.service.js';
import { KnownEntities } from './known-entities.service.js';
import { isProfileLink, type Mention } from './mention.js';
import { linkedFirst, type Prospect } from './prospects.js';

/** Finds out where an entity lives before anything is paid to judge it. Fetching is free, and the pages are needed next. */
@Injectable()
export class IdentifyStep implements StepHandler {
  constructor(
    private readonly web: Web,
    private readonly known: KnownEntities,
    private readonly admission: Admission,
  ) {}

  async perform({ input }: Step<Prospect>, run: Run, context: WorkContext): Promise<Settle> {
    if (!usesWeb(run)) return this.admit(input);
    const { open } = this.web.browser(run, context);
    // In turn, because most of the links lead to one site, which the first leaves in the cache.
    const followed: Mention[] = [];
    for (const mention of input) followed.push(await this.follow(mention, run, open));
    return this.admit(linkedFirst(followed));
  }

  giveUp({ input }: Step<Prospect>): Settle {
    return this.admit(input);
  }

  private async follow(found: Mention, run: Run, open: OpenPage): Promise<Mention> {
    const { name, url: link, source } = found;
    const known = await this.known.of(run);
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

  private admit(mentions: Mention[]): Settle {
    return async (change) => {
      const fresh = await this.admission.admit(change, mentions);
      for (const { name } of mentions.filter((mention) => !mention.source && !fresh.includes(mention))) {
        const message = `"${clip(name, 100)}" in candidate_list is excluded, or is the same entity as another entry.`;
        change.warn({ type: 'candidate_skipped', message });
      }
    };
  }
}
