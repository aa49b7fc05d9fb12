import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { SAMPLE, WEB } from '#contract';
import { type Evidence, languageOf, Name, namesAnother } from '#evidence';
import { EntityIndex, isHomePage } from '#identity';
import type { QueryGroup } from '#judges';
import { asRecords, Batcher, Database } from '#platform';
import { searchText } from './chunks.js';
import { Collections } from './collections.service.js';
import { type RankedLead, rankLeads } from './rank-leads.js';
import { Sources } from './sources.service.js';
import { nameKey } from './store-documents.js';

/** Some of a workspace's collections, by name. */
export interface Scope {
  workspaceId: string;
  sources: string[];
}

interface Asked {
  scope: Scope;
  name: string;
  words: string;
  limit: number;
}

interface Hit {
  id: string;
  sameName: boolean;
  prose: boolean;
}

/** Enough to meet a language that one document in twenty is in. */
const SAMPLED_DOCUMENTS = 60;
const SAMPLED_CHARS = 4_000;

@Injectable()
export class CollectionSearch {
  private readonly sampled = new LRUCache<string, string[]>({ max: 200, ttl: 60_000 });
  private readonly hits = new Batcher<Asked, Hit[]>((asked) => this.search(asked));

  constructor(
    private readonly db: Database,
    private readonly collections: Collections,
    private readonly sources: Sources,
  ) {}

  /** Call it before a run's first search. It loads the sample on its first use, and forgets what uploads may have changed. */
  async prepare({ workspaceId, sources }: Scope): Promise<void> {
    this.sampled.delete(keyOf({ workspaceId, sources }));
    if (sources.includes(SAMPLE)) await this.collections.loadSample(workspaceId);
  }

  /** The languages of a sample of the documents, the commonest first. */
  async languages(scope: Scope): Promise<string[]> {
    const { workspaceId, sources } = scope;
    const known = sources.every((name) => name === WEB) ? [] : this.sampled.get(keyOf(scope));
    if (known) return known;
    // Ids are digests, so the first ones are a fair sample.
    const rows = await this.db.$queryRaw<{ text: string }[]>`
      SELECT substr(s.text, 1, ${SAMPLED_CHARS}::int) AS text FROM sources s JOIN (
        SELECT source_id FROM collections c JOIN documents d ON d.collection_id = c.id
        WHERE c.workspace_id = ${workspaceId} AND c.name = ANY(${sources}) ORDER BY source_id LIMIT ${SAMPLED_DOCUMENTS}
      ) AS sampled ON source_id = s.id`;
    const found = rows.flatMap(({ text }) => languageOf(text) ?? []);
    const countOf = (language: string) => found.filter((one) => one === language).length;
    const languages = [...new Set(found)].sort((a, b) => countOf(b) - countOf(a));
    this.sampled.set(keyOf(scope), languages);
    return languages;
  }

  async leads({ workspaceId, sources }: Scope, plan: QueryGroup[], limit: number): Promise<RankedLead[]> {
    const rows = await this.db.collection.findMany({ where: { workspaceId, name: { in: sources } } });
    return rankLeads(
      this.db,
      rows.map(({ id }) => id),
      plan,
      limit,
    );
  }

  /** Those of these entities that have gained or changed a record, or been named in new prose, each since its own time. */
  async withNews<Entity extends { name: string; since: Date }>(
    { workspaceId, sources }: Scope,
    entities: Entity[],
  ): Promise<Entity[]> {
    if (entities.length === 0 || sources.every((name) => name === WEB)) return [];
    const asked = entities.map(({ name, since }, index) => ({
      index,
      since,
      key: nameKey(name),
      words: searchText(new Name(name).written),
    }));
    const rows = await this.db.$queryRaw<{ index: number }[]>`
      WITH asked AS (
        SELECT * FROM json_to_recordset(${JSON.stringify(asked)}::json) AS entity (index int, since timestamptz, key text, words text)
      ), recent AS (
        SELECT d.id, d.name_key, d.kind, d.added_at
        FROM collections c JOIN documents d ON d.collection_id = c.id
        WHERE c.workspace_id = ${workspaceId} AND c.name = ANY(${sources}) AND d.added_at > (SELECT min(since) FROM asked)
      )
      SELECT index FROM asked JOIN recent ON name_key = key AND added_at > since
      UNION
      SELECT index FROM asked
      JOIN chunks ON search @@ phraseto_tsquery('english', words)
      JOIN recent ON recent.id = document_id AND kind = 'prose' AND added_at > since`;
    return rows.flatMap(({ index }) => entities[index] ?? []);
  }

  /**
   * The documents that are the entity's own, then the prose that names it, with `words` as near the name as possible.
   * Another entity's record is never evidence: what it says is about that other entity. Nor is prose that
   * links the name to another site.
   */
  async about(
    scope: Scope,
    entity: { name: string; url: string | null },
    words: string,
    limit: number,
  ): Promise<Evidence[]> {
    if (scope.sources.every((name) => name === WEB)) return [];
    const rows = await this.hits.add({ scope, name: entity.name, words, limit }, keyOf(scope));

    const itself = new EntityIndex<true>();
    itself.add(entity, true);
    // A profile's address says nothing against an entity's home page, so with no namesake the name decides.
    const goesByName = isHomePage(entity.url ?? '') && rows.filter((row) => row.sameName && !row.prose).length === 1;
    return (await this.sources.read(rows.map(({ id }) => id))).flatMap((source) => {
      const { sameName = false, prose = false } = rows.find(({ id }) => id === source.id) ?? {};
      const url = prose || (goesByName && !isHomePage(source.url)) ? null : source.url;
      const own = sameName && itself.find({ name: source.title, url }) === true;
      return (own || prose) && !namesAnother(source, entity) ? [{ source, own }] : [];
    });
  }

  /** All of `asked` have one scope. */
  private async search(asked: [Asked, ...Asked[]]): Promise<Hit[][]> {
    const { workspaceId, sources } = asked[0].scope;
    const entities = asked.map(({ name, words, limit }, index) => ({
      index,
      key: nameKey(name),
      phrase: searchText(new Name(name).written),
      words: searchText(words),
      most: limit,
    }));
    const rows = await this.db.$queryRaw<(Hit & { index: number })[]>`
      WITH scope AS (SELECT id FROM collections WHERE workspace_id = ${workspaceId} AND name = ANY(${sources}))
      SELECT index, hit.id, hit.same_name AS "sameName", hit.prose
      FROM json_to_recordset(${asRecords(entities)}::json) AS entity (index int, key text, phrase text, words text, most int),
      LATERAL (
        SELECT source_id AS id, bool_or(same_name) AS same_name, bool_or(prose) AS prose, max(rank) AS rank
        FROM (
          SELECT source_id, true AS same_name, kind = 'prose' AS prose, 0 AS rank
          FROM documents WHERE name_key = key AND collection_id IN (SELECT id FROM scope)
          UNION ALL
          SELECT d.source_id, false, true, ts_rank(c.search, replace(plainto_tsquery('english', words)::text, '&', '|')::tsquery)
          FROM chunks c JOIN documents d ON d.id = c.document_id
          WHERE c.collection_id IN (SELECT id FROM scope) AND c.part IS NOT NULL AND c.search @@ phraseto_tsquery('english', phrase)
        ) AS found
        GROUP BY source_id ORDER BY 2 DESC, 4 DESC, source_id LIMIT most
      ) AS hit
      ORDER BY hit.same_name DESC, hit.rank DESC, hit.id`;
    return asked.map((_, index) => rows.filter((row) => row.index === index));
  }
}

function keyOf({ workspaceId, sources }: Scope): string {
  return JSON.stringify([workspaceId, sources]);
}
