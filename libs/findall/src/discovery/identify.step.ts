import { Injectable } from '@nestjs/common';
import { clip, type WorkContext } from '#contract';
import { Web } from '#pages';
import { locate, type OpenPage, pageKey } from '#research';
import { type Run, usesWeb } from '../run/run.js';
import type { Settle, Step, StepHandler } from '../steps/step.js';
import { Admission } from './admission.service.js';
import { type Found, isProfileLink } from './found.js';
import { KnownEntities } from './known-entities.service.js';

/** Finds out where an entity lives before anything is paid to judge it. Fetching is free, and the pages are needed next. */
@Injectable()
export class IdentifyStep implements StepHandler {
  constructor(
    private readonly web: Web,
    private readonly known: KnownEntities,
    private readonly admission: Admission,
  ) {}

  async perform({ input }: Step<Found>, run: Run, context: WorkContext): Promise<Settle> {
    return this.admit(usesWeb(run) ? await this.follow(input, run, this.web.browser(run, context).open) : input);
  }

  giveUp({ input }: Step<Found>): Settle {
    return this.admit(input);
  }

  private async follow(found: Found, run: Run, open: OpenPage): Promise<Found> {
    const { name, url: link, source } = found;
    const known = await this.known.of(run);
    if (link === null || known.find(found)?.located) return found;

    const location = await locate(name, link, open);
    if (!location) return isProfileLink(found) ? { ...found, url: null } : found;

    // Candidates have been followed to their homes already, but exclusions are as the user wrote them.
    const via = [link];
    for (const { url, value } of known.namesakes(name)) {
      const home = value.candidateId === null ? await locate(name, url, open) : null;
      if (home && pageKey(home.url) === pageKey(location.url)) via.push(url);
    }
    // Users match results to their own rows by the URL that they gave.
    return source ? { ...found, ...location, via } : { ...found, linked: location.linked, via: [location.url, ...via] };
  }

  private admit(found: Found): Settle {
    return async (change) => {
      const fresh = await this.admission.admit(change, [found]);
      if (fresh.length > 0 || found.source) return;
      const message = `"${clip(found.name, 100)}" in candidate_list is excluded, or is the same entity as another entry.`;
      change.warn({ type: 'candidate_skipped', message });
    };
  }
}
