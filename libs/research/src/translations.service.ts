import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { CollectionSearch } from '#collections';
import { allFinished, isRefusal, type WorkContext } from '#contract';
import type { Brief, Judge, QueryGroup } from '#judges';
import { digest } from '#platform';
import { foreignTo, type Translate } from './gather/search-words.js';

/** Search words in the sources' languages. A run's candidates all ask for the same, so a process pays for them once. */
@Injectable()
export class Translations {
  private readonly known = new LRUCache<string, Promise<QueryGroup[]>>({ max: 1_000, ttl: 3_600_000 });

  constructor(private readonly collections: CollectionSearch) {}

  /** Undefined for a judge that knows only English. */
  by(judge: Judge, workspaceId: string, context: WorkContext): Translate | undefined {
    const ask = judge.translate?.bind(judge);
    if (!ask) return undefined;
    return async (brief, language) => {
      const asks = brief.conditions.flatMap(({ name, description }) => [name, description]);
      const key = digest(workspaceId, judge.id, language, brief.objective, ...asks);
      // Another step's call may be aborted with that step, which is no failure of this one.
      const shared = await this.known.get(key)?.catch(() => null);
      if (shared) return shared;
      const asked = ask(brief, language, context).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        context.warn({ type: 'untranslated', message: `Search words could not be translated. ${error.message}` });
        return [];
      });
      this.known.set(key, asked);
      return asked;
    };
  }

  /** The plan, with queries added in each other language of the scope's collections. */
  async forCollections(
    scope: { workspaceId: string; sources: string[] },
    brief: Brief,
    plan: QueryGroup[],
    judge: Judge,
    context: WorkContext,
  ): Promise<QueryGroup[]> {
    const translate = this.by(judge, scope.workspaceId, context);
    if (!translate) return plan;
    const languages = foreignTo(brief, await this.collections.languages(scope));
    const more = (await allFinished(languages.map((language) => translate(brief, language)))).flat();
    return plan.map((group) => {
      const added = more.flatMap(({ condition, queries }) => (condition === group.condition ? queries : []));
      return { ...group, queries: [...new Set([...group.queries, ...added])] };
    });
  }
}
