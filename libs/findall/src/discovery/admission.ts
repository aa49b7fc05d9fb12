import { randomUUID } from 'node:crypto';
import type { EntityRef } from '#contract';
import { Roster } from '#identity';
import { addCandidates, type NewCandidate } from '../judging/candidates.js';
import type { RunChange } from '../run/run.js';
import { KnownIndex } from './known-index.js';
import { type Mention, publicUrl } from './mention.js';
import { addMentions } from './mentions-table.js';

// Who is new is decided under the run's lock, so two workers that find one entity make one candidate.

/** Makes a candidate of each entity that is new, up to `most`, and returns those. The others count as mentions. */
export async function admit(
  change: RunChange,
  index: KnownIndex,
  mentions: Mention[],
  most = Infinity,
): Promise<Mention[]> {
  const known = await index.within(change);
  const batch = new Roster<string>(change.run.entityType);
  const fresh = new Map<Mention, NewCandidate>();
  const filed = mentions.flatMap((mention) => {
    const earlier = known.find(mention);
    let id = earlier ? earlier.candidateId : batch.find(mention);
    if (id === undefined && fresh.size < most) {
      id = `candidate_${randomUUID()}`;
      const { name, description, visit, fits = null } = mention;
      const visitId = visit ? BigInt(visit.id) : null;
      fresh.set(mention, { id, name, description, fits, url: publicUrl(mention), visitId, isRecheck: false });
      batch.add(mention, id);
    }
    return id ? { ...mention, candidateId: id } : [];
  });

  await addCandidates(change, [...fresh.values()]);
  await addMentions(change, filed);
  return [...fresh.keys()];
}

/** Files the mentions that are plainly of someone known, and returns the others. */
export async function recognise(change: RunChange, index: KnownIndex, mentions: Mention[]): Promise<Mention[]> {
  const known = await index.within(change);
  const plain = mentions.filter((mention) =>
    mention.url === null ? known.find(mention) : known.find(mention)?.located,
  );
  if (plain.length > 0) await admit(change, index, plain, 0);
  return mentions.filter((mention) => !plain.includes(mention));
}

/** Gives a candidate the address that it lacked. If that shows it to be one seen before, says so instead. */
export async function relocate(
  change: RunChange,
  index: KnownIndex,
  id: string,
  entity: EntityRef,
): Promise<string | null> {
  const { candidateId = id } = (await index.within(change)).find(entity) ?? {};
  if (candidateId === null) return `Its site, ${entity.url}, shows that it is on the exclude list.`;
  if (candidateId !== id) return `Its site, ${entity.url}, shows that it is a duplicate of ${candidateId}.`;
  await addMentions(change, [{ ...entity, description: null, source: null, candidateId }]);
  await change.tx.candidate.update({ where: { id }, data: { url: entity.url }, select: { id: true } });
  return null;
}
