import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Roster } from '#identity';
import { asRecords } from '#platform';
import { addCandidates, type NewCandidate } from '../run/candidates.js';
import type { RunChange } from '../run/run-change.js';
import { KnownEntities } from './known-entities.service.js';
import { type Mention, publicUrl } from './mention.js';

/** Decides who is new. It does so under the run's lock, so two workers that find one entity make one candidate. */
@Injectable()
export class Admission {
  constructor(private readonly known: KnownEntities) {}

  /** Makes a candidate of each entity that is new, up to `most`, and returns those. The others count as sightings. */
  async admit(change: RunChange, found: Mention[], most = Infinity): Promise<Mention[]> {
    const known = await this.known.of(change.run, change);
    const batch = new Roster<string>(change.run.entityType);
    const fresh = new Map<Mention, NewCandidate>();
    const sightings = found.flatMap((entity) => {
      const earlier = known.find(entity);
      let id = earlier ? earlier.candidateId : batch.find(entity);
      if (id === undefined && fresh.size < most) {
        id = `candidate_${randomUUID()}`;
        const { name, description, visit, fits = null } = entity;
        fresh.set(entity, {
          id,
          name,
          description,
          fits,
          url: publicUrl(entity),
          visitId: visit ? BigInt(visit.id) : null,
        });
        batch.add(entity, id);
      }
      return id ? sightingOf(id, entity) : [];
    });

    await addCandidates(change, [...fresh.values()]);
    await addSightings(change, sightings);
    return [...fresh.keys()];
  }

  /** Counts as sightings the mentions that are plainly of someone known, and returns the others. */
  async recognise(change: RunChange, found: Mention[]): Promise<Mention[]> {
    const known = await this.known.of(change.run, change);
    const plain = found.filter((mention) =>
      mention.url === null ? known.find(mention) : known.find(mention)?.located,
    );
    await this.admit(change, plain, 0);
    return found.filter((mention) => !plain.includes(mention));
  }

  /** Gives a candidate the address that it lacked. If that shows it to be one seen before, says so instead. */
  async relocate(change: RunChange, id: string, entity: { name: string; url: string }): Promise<string | null> {
    const { candidateId = id } = (await this.known.of(change.run, change)).find(entity) ?? {};
    if (candidateId === null) return `Its site, ${entity.url}, shows that it is on the exclude list.`;
    if (candidateId !== id) return `Its site, ${entity.url}, shows that it is a duplicate of ${candidateId}.`;
    await addSightings(change, [sightingOf(id, { ...entity, description: null, source: null })]);
    await change.tx.candidate.update({ where: { id }, data: { url: entity.url }, select: { id: true } });
    return null;
  }
}

function sightingOf(candidateId: string, { name, url, via = [], linked = [], source, visit }: Mention) {
  const [link = null] = via;
  const origin = { sourceId: source?.id ?? null, own: source?.own ?? false, publisher: visit?.publisher ?? null };
  return { candidateId, name, url, link, linked, ...origin };
}

async function addSightings({ tx, run }: RunChange, sightings: ReturnType<typeof sightingOf>[]): Promise<void> {
  if (sightings.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO sightings (run_id, candidate_id, name, url, link, linked, source_id, own, publisher)
    SELECT ${run.id}, * FROM json_to_recordset(${asRecords(sightings)}::json)
      AS seen ("candidateId" text, name text, url text, link text, linked text[], "sourceId" text, own boolean, publisher text)`;
}
