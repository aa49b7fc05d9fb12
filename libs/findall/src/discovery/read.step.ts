import { Injectable } from '@nestjs/common';
import { ProviderError, type WorkContext } from '#contract';
import { partOf } from '#evidence';
import { isHomePage, siteOf } from '#identity';
import { Database } from '#platform';
import { Judges, TIERS, Web, type WebPage } from '#research';
import type { Step } from '#runs';
import type { Run, Settle, StepHandler } from '../run/run.js';
import { sharedFits } from '../scheduling/odds.js';
import { barrenParts, followsNextPage } from '../scheduling/reading.js';
import { recognise } from './admission.js';
import { Harvester } from './harvester.js';
import { KnownEntities } from './known-entities.service.js';
import type { Mention } from './mention.js';
import { addProspects } from './prospects.js';
import { addVisits, readStep } from './visits.js';

/** Entities' own sites are one way of finding them, however many sites there are. */
const OWN_SITES = 'search';

/** Harvests one part of a web page, and goes on to the next part or the list's next page. */
@Injectable()
export class ReadStep implements StepHandler<'read'> {
  constructor(
    private readonly db: Database,
    private readonly web: Web,
    private readonly known: KnownEntities,
    private readonly judges: Judges,
  ) {}

  async perform({ input, attempts }: Step<'read'>, run: Run, context: WorkContext): Promise<Settle> {
    const visit = await this.db.visit.findUniqueOrThrow({ where: { id: BigInt(input.visitId) } });
    const browser = this.web.browser(run, context);
    let page = await browser.visit(visit.url, { retry: attempts > 1 });
    if ('reason' in page) {
      const { reason, transient } = page;
      if (transient && attempts === 1) throw new ProviderError('transient', `${visit.url}: ${reason}`);
      const standIn = visit.result && (await browser.standIn(visit.result));
      if (!standIn) {
        return async ({ tx }) => {
          await tx.visit.update({ where: { id: visit.id }, data: { failure: reason, retryable: transient } });
        };
      }
      page = standIn;
    }

    const effort = TIERS[run.generator];
    const owner = await this.knownOwner(page, run);
    const found = owner ?? (await new Harvester(run, this.judges.toHarvest(effort), context).inPage(page, visit.part));
    const reading = { ...visit, named: found.length };
    const barren = barrenParts(reading);
    const part = page.source.passages.map(partOf).find((one) => one > visit.part);

    const fits =
      found.length > 0
        ? sharedFits(
            found.map((entity) => entity.fits ?? 0),
            run.conditions.length,
          )
        : null;
    const { url } = page.source;
    const mentions = found.map((entity) => {
      const publisher = entity.source?.own && isHomePage(url) ? OWN_SITES : (siteOf(url) ?? url);
      return { ...entity, visit: { id: input.visitId, publisher } };
    });

    const known = await this.known.of(run);
    return async (change) => {
      await addProspects(change, await recognise(change, known, mentions));
      if (!owner && part !== undefined && barren !== null) {
        await change.tx.visit.updateMany({ where: { id: visit.id }, data: { part, barren } });
        await change.enqueue([readStep(visit, fits)]);
      }
      if (page.next && followsNextPage(reading, effort))
        await addVisits(change, [{ url: page.next }], { searchId: visit.searchId, depth: visit.depth + 1 }, fits);
    };
  }

  giveUp({ input }: Step<'read'>, cause: string): Settle {
    return async (change) => {
      change.warn({ type: 'unread_text', message: `Some pages could not be harvested. ${cause}` });
      await change.tx.visit.updateMany({ where: { id: BigInt(input.visitId) }, data: { retryable: true } });
    };
  }

  /** The home page of an entity that the run knows needs no harvesting call. It is one more mention. */
  private async knownOwner({ source: { id, url } }: WebPage, run: Run): Promise<Mention[] | null> {
    const { candidateId } = (isHomePage(url) ? (await this.known.of(run)).find({ name: '', url }) : null) ?? {};
    if (!candidateId) return null;
    const owner = await this.db.candidate.findUnique({ where: { id: candidateId }, select: { name: true } });
    return owner && [{ name: owner.name, url, description: null, source: { id, url, own: true } }];
  }
}
