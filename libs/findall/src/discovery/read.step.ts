import { Injectable } from '@nestjs/common';
import { ProviderError, type WorkContext } from '#contract';
import { partOf } from '#evidence';
import { isHomePage, siteOf } from '#identity';
import { Database } from '#platform';
import { Judges, TIERS, Web, type WebPage } from '#research';
import type { Step } from '#runs';
import { sharedFits } from '../run/odds.js';
import type { Run } from '../run/run.js';
import type { Settle, StepHandler } from '../steps/step.js';
import { Admission } from './admission.service.js';
import { Harvester } from './harvester.js';
import { KnownEntities } from './known-entities.service.js';
import type { Mention } from './mention.js';
import { oweProspects } from './prospects.js';
import { oweVisits, type ReadInput } from './visits.js';

/** A long introduction may come before a list, but a page that names no one for this many parts is not one. */
const BARREN_PARTS = 3;

/** Entities' own sites are one way of finding them, however many sites there are. */
const OWN_SITES = 'search';

/** Harvests one part of a web page, and goes on to the next part or the list's next page. */
@Injectable()
export class ReadStep implements StepHandler {
  constructor(
    private readonly db: Database,
    private readonly web: Web,
    private readonly known: KnownEntities,
    private readonly admission: Admission,
    private readonly judges: Judges,
  ) {}

  async perform({ input, attempts }: Step<ReadInput>, run: Run, context: WorkContext): Promise<Settle> {
    const visit = await this.db.visit.findUniqueOrThrow({ where: { id: BigInt(input.visitId) } });
    const browser = this.web.browser(run, context);
    let page = await browser.visit(visit.url, { retry: attempts > 1 });
    if ('reason' in page) {
      const { reason, transient } = page;
      if (transient && attempts === 1) throw new ProviderError('transient', `${visit.url}: ${reason}`);
      const standIn = input.result && (await browser.standIn(input.result));
      if (!standIn) {
        return async ({ tx }) => {
          await tx.visit.update({ where: { id: visit.id }, data: { failure: reason } });
        };
      }
      page = standIn;
    }

    const effort = TIERS[run.generator];
    const owner = await this.knownOwner(page, run);
    const found = owner ?? (await new Harvester(run, this.judges.toHarvest(effort), context).inPage(page, input.part));
    const barren = found.length > 0 ? 0 : input.barren + 1;
    const nextPart = page.source.passages.map(partOf).find((part) => part > input.part);
    // The "next" of an article or a profile is just another article or profile.
    const isList = found.length > 1 || (input.part > 0 && input.barren === 0);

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

    return async (change) => {
      await oweProspects(change, await this.admission.recognise(change, mentions));
      if (!owner && nextPart !== undefined && barren < BARREN_PARTS) {
        await change.owe([{ kind: 'read', fits, input: { ...input, part: nextPart, barren } satisfies ReadInput }]);
      }
      if (page.next && isList && visit.depth + 1 < effort.listPages) {
        await oweVisits(change, [{ url: page.next }], { searchId: visit.searchId, depth: visit.depth + 1 }, fits);
      }
    };
  }

  giveUp(_step: Step, cause: string): Settle {
    return (change) => change.warn({ type: 'unread_text', message: `Some pages could not be harvested. ${cause}` });
  }

  /** The home page of an entity that the run knows needs no harvesting call. It is one more sighting. */
  private async knownOwner({ source: { id, url } }: WebPage, run: Run): Promise<Mention[] | null> {
    const { candidateId } = (isHomePage(url) ? (await this.known.of(run)).find({ name: '', url }) : null) ?? {};
    if (!candidateId) return null;
    // The change that admits it may not have committed yet.
    const owner = await this.db.candidate.findUnique({ where: { id: candidateId }, select: { name: true } });
    return owner && [{ name: owner.name, url, description: null, source: { id, url, own: true } }];
  }
}
