import { clip, LIMITS, type MatchCondition, ProviderError, type WorkContext } from '#contract';
import { Name } from '#evidence';
import { urlWrittenIn } from '#identity';
import type { ModelClient, Tier } from '#model';
import type {
  Brief,
  Claim,
  DocumentPart,
  Frame,
  HarvestedName,
  Judge,
  Note,
  QueryGroup,
  Question,
  SearchHistory,
  Subquestion,
  TaskBrief,
  ToolChoice,
  ToolQuestion,
} from '../judge.js';
import { answerPrompt, type AnswerReply, MET_BY_ABSENCE, WRONG_KIND } from './answer.prompt.js';
import { draftPrompt, type DraftReply } from './draft.prompt.js';
import { explorePrompt, type ExploreReply } from './explore.prompt.js';
import { framePrompt, type FrameReply } from './frame.prompt.js';
import { harvestPrompt, type HarvestReply } from './harvest.prompt.js';
import { keyOf, type Prompt } from './layout.js';
import { planPrompt, type PlanReply } from './plan.prompt.js';
import { splitPrompt, type SplitReply } from './split.prompt.js';
import { toolsPrompt, type ToolsReply } from './tools.prompt.js';

const QUERY_CHARS = 200;
const QUESTION_CHARS = 1_000;
const TRANSLATED_QUERIES = 4;
const QUERIES_A_QUESTION = 2;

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

  async plan(brief: Brief, breadth: number, context: WorkContext, language?: string): Promise<QueryGroup[]> {
    const reply = await this.ask<PlanReply>(planPrompt(brief, breadth, language), context);
    return brief.conditions.flatMap(({ name }, index) => {
      const queries = (reply[keyOf(index)] ?? []).slice(0, breadth).map((query) => clip(query, QUERY_CHARS));
      // A model can infer a fact from words that no query foresaw, so no group is required.
      return queries.length > 0 ? [{ condition: name, queries, required: false }] : [];
    });
  }

  translate(brief: Brief, language: string, context: WorkContext): Promise<QueryGroup[]> {
    return this.plan(brief, TRANSLATED_QUERIES, context, language);
  }

  async explore(brief: Brief, history: SearchHistory, count: number, context: WorkContext): Promise<string[]> {
    const { queries } = await this.ask<ExploreReply>(explorePrompt(brief, history, count), context);
    return usableQueries(queries.map(({ query }) => query)).slice(0, count);
  }

  async harvest(brief: Brief, text: DocumentPart, context: WorkContext): Promise<HarvestedName[]> {
    const { entities, subject } = await this.ask<HarvestReply>(harvestPrompt(brief, text), context);
    const key = subject && new Name(subject).key;
    return entities.map((entity) => ({ ...entity, isSubject: !!key && new Name(entity.name).key === key }));
  }

  async frame(brief: TaskBrief, count: number, context: WorkContext): Promise<Frame> {
    const reply = await this.ask<FrameReply>(framePrompt(brief, count), context);
    return frameOf(reply, brief, count);
  }

  async split(brief: TaskBrief, notes: Note[], count: number, context: WorkContext): Promise<Subquestion[]> {
    const { questions } = await this.ask<SplitReply>(splitPrompt(brief, notes, count), context);
    return questions
      .filter(({ question }) => question.trim())
      .slice(0, count)
      .map(({ question, ...rest }) => ({
        ...frameOf({ ...rest, url: null }, brief, QUERIES_A_QUESTION),
        question: clip(question.trim(), QUESTION_CHARS),
      }));
  }

  async answer(question: Question, context: WorkContext): Promise<Claim[]> {
    const reply = await this.ask<AnswerReply>(answerPrompt(question), context);
    return question.fields.flatMap(({ name }, index) => {
      const answer = reply[keyOf(index)];
      if (!answer) return [];
      const { verdict } = answer;
      return {
        field: name,
        value: answer.value,
        verdict: verdict === MET_BY_ABSENCE ? 'met' : verdict === WRONG_KIND ? 'unknown' : verdict,
        byAbsence: verdict === MET_BY_ABSENCE,
        isWrongKind: verdict === WRONG_KIND,
        reasoning: answer.reasoning,
        confidence: answer.confidence,
        quotes: answer.quotes.map((quote) => ({ ...quote, passage: quote.passage - 1 })),
        lookFor: clip(answer.look_for?.trim() ?? '', QUERY_CHARS),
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

function usableQueries(queries: string[]): string[] {
  return queries.map((query) => clip(query.trim(), QUERY_CHARS)).filter(Boolean);
}

function frameOf({ name, kind, url, queries }: FrameReply, { request }: TaskBrief, count: number): Frame {
  const usable = usableQueries(queries);
  const subject = clip(name.trim() || request, QUERY_CHARS);
  return {
    name: subject,
    kind: clip(kind?.trim() ?? '', LIMITS.entityTypeChars) || null,
    url: url && urlWrittenIn(request, url),
    asks: '',
    queries: usable.length > 0 ? usable.slice(0, count) : [subject],
  };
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
