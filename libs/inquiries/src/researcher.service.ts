import { Injectable } from '@nestjs/common';
import { CollectionSearch } from '#collections';
import { WEB, type WorkContext } from '#contract';
import { Web } from '#pages';
import { type Evidence, type Field, type Finding, type QueryGroup, research } from '#research';
import type { SourcePolicy } from '#web';
import { Dossier } from './dossier.js';
import { Judges } from './judges.service.js';
import type { Effort } from './tiers.js';

export interface ResearchRequest {
  scope: { workspaceId: string; sources: string[]; policy: SourcePolicy };
  subject: { name: string; url: string | null; entityType: string };
  fields: Field[];
  effort: Effort;
  /** Texts about the subject that are already at hand. */
  evidence?: Evidence[];
  /** Other addresses that the subject is known by, such as profiles. */
  links?: string[];
  plan?: QueryGroup[];
}

export interface ResearchResult {
  /** One a field, in order. */
  findings: Finding[];
  /** The subject's own address, as given or as a search found it. */
  url: string | null;
  siteOutage: string | null;
  searchOutage: string | null;
}

/** Answers fields about a subject from everything that a scope's sources say of it. */
@Injectable()
export class Researcher {
  constructor(
    private readonly collections: CollectionSearch,
    private readonly web: Web,
    private readonly judges: Judges,
  ) {}

  async answer(request: ResearchRequest, context: WorkContext): Promise<ResearchResult> {
    const { scope, subject, fields, effort, evidence = [], links = [], plan = [] } = request;
    const entity = { name: subject.name, url: subject.url };
    const dossier = scope.sources.includes(WEB)
      ? new Dossier(this.web.browser(scope, context), entity, links, effort)
      : null;

    const gather = async (words: string, lookFor: string | null) => [
      ...evidence,
      ...(await this.collections.about(scope, entity, words, effort.documents)),
      ...((await dossier?.gather(words, lookFor)) ?? []),
    ];
    const { passageChars, followUps } = effort;
    const findings = await research(
      { subject: { ...subject, url: subject.url ?? '' }, fields, plan, gather, passageChars, followUps },
      this.judges.for(effort),
      context,
    );
    return {
      findings,
      url: entity.url,
      siteOutage: dossier?.siteOutage ?? null,
      searchOutage: dossier?.searchOutage ?? null,
    };
  }
}
