import { Injectable } from '@nestjs/common';
import { CollectionSearch, Sources } from '#collections';
import { clip, type McpToolCall, WEB, type WorkContext } from '#contract';
import type { Evidence } from '#evidence';
import type { Field, Note, QueryGroup, Subject } from '#judges';
import type { Finding } from './check/finding.js';
import { Judges } from './judges.service.js';
import { research, type WordsIn } from './research.js';
import type { WebScope } from './retrieval/browser.js';
import { type Unread, WebEvidence } from './retrieval/web-evidence.js';
import { Web } from './retrieval/web.service.js';
import type { Effort } from './tiers.js';
import { consultTools } from './tools/consult-tools.js';
import { McpServers } from './tools/mcp-servers.service.js';
import type { StoredMcpServer } from './tools/stored-mcp-server.js';
import { Translations } from './translations.service.js';

const FAILURE_CHARS = 1_500;

export interface ResearchRequest {
  scope: WebScope & { sources: string[] };
  subject: Omit<Subject, 'url'> & { url: string | null };
  fields: Field[];
  effort: Effort;
  /** Texts about the subject that are already at hand. */
  evidence?: Evidence[];
  /** Other addresses that the subject is known by, such as profiles. */
  links?: string[];
  plan?: QueryGroup[];
  /** Earlier findings, whose quotes the judge is shown again. */
  earlier?: Pick<Finding, 'citations' | 'places'>[];
  notes?: Note[];
  /** As `McpServers.read` gave them for this workspace. */
  mcpServers?: StoredMcpServer[];
}

export interface ResearchResult {
  /** One a field, in order. */
  findings: Finding[];
  isWrongKind: boolean;
  /** The subject's own address, as given or as a search found it. */
  url: string | null;
  toolCalls: McpToolCall[];
  /** The URL of each source that passages were picked from. */
  read: string[];
  /** Set if a page that might have answered could not be read. */
  unread: Unread | null;
  refusedSearch: string | null;
  /** The id of the judge that answered. */
  judge: string;
}

/** Answers fields about a subject from everything that a scope's sources say of it. */
@Injectable()
export class Researcher {
  constructor(
    private readonly collections: CollectionSearch,
    private readonly sources: Sources,
    private readonly servers: McpServers,
    private readonly web: Web,
    private readonly judges: Judges,
    private readonly translations: Translations,
  ) {}

  /** Throws `ProviderError` when the model, the search provider or the encryption key fails, but not when a tool does. */
  async answer(request: ResearchRequest, context: WorkContext): Promise<ResearchResult> {
    const {
      scope,
      fields,
      effort,
      evidence = [],
      links = [],
      plan = [],
      earlier = [],
      notes,
      mcpServers = [],
    } = request;
    const judge = this.judges.for(effort);
    const entity = { name: request.subject.name, url: request.subject.url };
    const subject = { ...request.subject, url: entity.url ?? '' };
    const tools = await consultTools(
      {
        subject,
        fields,
        toolboxes: mcpServers.map((server) => this.servers.open(scope.workspaceId, server)),
        toolRounds: effort.toolRounds,
        toolCalls: effort.toolCalls,
        store: (content) => this.sources.store(scope.workspaceId, content),
      },
      judge,
      context,
    );

    const onWeb = scope.sources.includes(WEB)
      ? new WebEvidence(this.web.browser(scope, context), entity, links, effort)
      : null;
    const translate = this.translations.by(judge, scope.workspaceId, context);
    const quoted = await this.sources.read([
      ...new Set(earlier.flatMap(({ citations }) => citations.map(({ source_id }) => source_id))),
    ]);
    const read = new Map<string, string>();
    const find = async (wordsIn: WordsIn, lookFor: string | null) => {
      const words = await wordsIn(translate ? await this.collections.languages(scope) : []);
      const found = [
        ...tools.evidence,
        ...evidence,
        ...(await this.collections.about(scope, entity, words, effort.documents)),
        ...((await onWeb?.find(wordsIn, lookFor)) ?? []),
        ...quoted.map((source) => ({ source, own: false })),
      ];
      for (const { source } of found) read.set(source.id, source.url);
      return subject.isTopic ? found.map((one) => ({ ...one, own: true })) : found;
    };
    // No one has searched for values, or for a bare name that the user gave, so even the lowest tier gets one search.
    const isBare = onWeb !== null && entity.url === null && evidence.length === 0;
    const planned = effort.followUps + (isBare || fields.some(({ kind }) => kind === 'value') ? 1 : 0);
    // Other pages must make up for a site that cannot be read.
    const followUps = planned === 0 && (await onWeb?.isSiteUnread()) ? 1 : planned;
    const { passageChars } = effort;
    const accepted = earlier.flatMap(({ places = [] }) => places);
    const inquiry = { subject, fields, plan, find, translate, accepted, notes, passageChars, followUps };
    const { findings, isWrongKind } = await research(inquiry, judge, context);

    const { unread = null, refusedSearch = null } = onWeb ?? {};
    const failures = [...new Set(tools.failures), refusedSearch ?? unread?.reason].filter(Boolean).join(' ');
    const retryable = tools.failures.length > 0 || unread?.transient === true;
    return {
      findings: findings.map((finding) => explained(finding, failures, retryable)),
      isWrongKind,
      url: entity.url,
      toolCalls: tools.calls,
      read: [...read.values()],
      unread,
      refusedSearch,
      judge: judge.id,
    };
  }
}

/** A value may be missing only because its source was out of reach. */
function explained(finding: Finding, failures: string, retryable: boolean): Finding {
  if (!failures || finding.verdict || finding.value !== null) return finding;
  const reasoning = `${finding.reasoning} Not every source could be read: ${clip(failures, FAILURE_CHARS)}`;
  return { ...finding, reasoning, retryable };
}
