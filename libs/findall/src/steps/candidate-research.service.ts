import { Injectable } from '@nestjs/common';
import { CollectionSearch, Sources } from '#collections';
import type { WorkContext } from '#contract';
import { Database } from '#platform';
import { type Field, type Finding, research } from '#research';
import { Judges } from '../judges.service.js';
import type { Run } from '../run/run.js';
import type { Effort } from '../run/tiers.js';
import { identityOf } from './known-entities.service.js';

/** Answers fields about a candidate from the document it was found in and whatever else the run's sources say of it. */
@Injectable()
export class CandidateResearch {
  constructor(
    private readonly db: Database,
    private readonly sources: Sources,
    private readonly search: CollectionSearch,
    private readonly judges: Judges,
  ) {}

  async answer(
    { run, candidateId, fields, effort }: { run: Run; candidateId: string; fields: Field[]; effort: Effort },
    context: WorkContext,
  ): Promise<Finding[]> {
    const candidate = await this.db.candidate.findUniqueOrThrow({
      where: { id: candidateId },
      omit: { findings: true },
    });
    const origin = (await this.sources.read([candidate.sourceId])).map((source) => ({
      source,
      own: candidate.ownSource,
    }));
    const gather = async (words: string) => {
      const others = await this.search.about(run, identityOf(candidate), words, effort.documents);
      return [...origin, ...others.filter(({ source }) => source.id !== candidate.sourceId)];
    };
    const subject = { name: candidate.name, url: identityOf(candidate).url ?? '', entityType: run.entityType };
    const { passageChars, followUps } = effort;
    return research(
      { subject, fields, plan: run.plan ?? [], gather, passageChars, followUps },
      this.judges.for(effort),
      context,
    );
  }
}
