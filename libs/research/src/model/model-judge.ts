import { clip, LIMITS, type MatchCondition, ProviderError, type WorkContext } from '#contract';
import type { Passage } from '#documents';
import type { ModelClient, Tier } from '#model';
import type {
  Brief,
  Claim,
  Errand,
  Frame,
  Judge,
  Mention,
  QueryGroup,
  Question,
  SearchHistory,
  ToolChoice,
  ToolQuestion,
} from '../judge.js';
import { urlWrittenIn } from '../sites/written-url.js';
import { answerPrompt, type AnswerReply, MET_BY_ABSENCE } from './answer.prompt.js';
import { draftPrompt, type DraftReply } from './draft.prompt.js';
import { explorePrompt, type ExploreReply } from './explore.prompt.js';
import { framePrompt, type FrameReply } from './frame.prompt.js';
import { harvestPrompt, type HarvestReply } from './harvest.prompt.js';
import { keyOf, type Prompt } from './layout.js';
import { planPrompt, type PlanReply } from './plan.prompt.js';
import { toolsPrompt, type ToolsReply } from './tools.prompt.js';

const QUERY_CHARS = 200;

export class ModelJudge implements Judge {
  readonly id: string;
  readonly free = false;

  constructor(
    private readonly client: ModelClient,
    private readonly tier: Tier,
  ) {
    this.id = client.modelOf(tier);
  }

  async draft(objective: string, context: WorkContext): Promise<Brief> {
    const reply = await this.ask<DraftReply>(draftPrompt(objective), context);
    const conditions = usable(reply.match_conditions);
    if (conditions.length === 0) throw new ProviderError('request', 'The model found no condition in the objective.');
    return { objective, entityType: clip(reply.entity_type.trim(), LIMITS.entityTypeChars) || 'entities', conditions };
  }

  async plan(brief: Brief, breadth: number, context: WorkContext): Promise<QueryGroup[]> {
    const reply = await this.ask<PlanReply>(planPrompt(brief, breadth), context);
    return brief.conditions.flatMap(({ name }, index) => {
      const queries = (reply[keyOf(index)] ?? []).slice(0, breadth).map((query) => clip(query, QUERY_CHARS));
      // A model can infer a fact from words that no query foresaw, so no group is required.
      return queries.length > 0 ? [{ condition: name, queries, required: false }] : [];
    });
  }

  async explore(brief: Brief, history: SearchHistory, count: number, context: WorkContext): Promise<string[]> {
    const { queries } = await this.ask<ExploreReply>(explorePrompt(brief, history, count), context);
    return queries
      .map(({ query }) => clip(query.trim(), QUERY_CHARS))
      .filter(Boolean)
      .slice(0, count);
  }

  async harvest(brief: Brief, text: { title: string; passages: Passage[] }, context: WorkContext): Promise<Mention[]> {
    return (await this.ask<HarvestReply>(harvestPrompt(brief, text.title, text.passages), context)).entities;
  }

  async frame(errand: Errand, count: number, context: WorkContext): Promise<Frame> {
    const { name, kind, url, queries } = await this.ask<FrameReply>(framePrompt(errand, count), context);
    const usable = queries.map((query) => clip(query.trim(), QUERY_CHARS)).filter(Boolean);
    const subject = clip(name.trim() || errand.request, QUERY_CHARS);
    return {
      name: subject,
      kind: clip(kind?.trim() ?? '', LIMITS.entityTypeChars) || null,
      url: url && urlWrittenIn(errand.request, url),
      asks: '',
      queries: usable.length > 0 ? usable.slice(0, count) : [subject],
    };
  }

  async answer(question: Question, context: WorkContext): Promise<Claim[]> {
    const reply = await this.ask<AnswerReply>(answerPrompt(question), context);
    return question.fields.flatMap(({ name }, index) => {
      const answer = reply[keyOf(index)];
      if (!answer) return [];
      return {
        field: name,
        value: answer.value,
        verdict: answer.verdict === MET_BY_ABSENCE ? 'met' : answer.verdict,
        byAbsence: answer.verdict === MET_BY_ABSENCE,
        reasoning: answer.reasoning,
        confidence: answer.confidence,
        quotes: answer.quotes.map(({ passage, text }) => ({ passage: passage - 1, text })),
        lookFor: clip(answer.look_for ?? '', QUERY_CHARS),
      };
    });
  }

  async chooseTools(question: ToolQuestion, context: WorkContext): Promise<ToolChoice[]> {
    return (await this.ask<ToolsReply>(toolsPrompt(question), context)).calls;
  }

  /** The client has validated the reply against the prompt's schema. */
  private async ask<Reply>(prompt: Prompt, context: WorkContext): Promise<Reply> {
    return (await this.client.ask({ ...prompt, tier: this.tier }, context)) as Reply;
  }
}

/** A draft must be accepted as it is when it comes back to create a run. */
function usable(drafted: MatchCondition[]): MatchCondition[] {
  const names = new Set<string>();
  return drafted
    .filter(({ description }) => description.trim())
    .slice(0, LIMITS.conditions)
    .map(({ name, description }) => {
      const base = clip(name.trim(), LIMITS.fieldNameChars - 5) || 'condition';
      let unique = base;
      for (let copy = 2; names.has(unique); copy++) unique = `${base}_${copy}`;
      names.add(unique);
      return { name: unique, description: clip(description.trim(), LIMITS.descriptionChars) };
    });
}
