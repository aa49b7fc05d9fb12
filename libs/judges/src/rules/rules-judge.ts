import { RULES_JUDGE } from '#contract';
import type {
  Brief,
  Claim,
  DocumentPart,
  TaskBrief,
  Frame,
  Judge,
  HarvestedName,
  QueryGroup,
  Question,
  SearchHistory,
} from '../judge.js';
import { draftBrief } from './draft.js';
import { exploreQueries } from './explore.js';
import { valueFor } from './field-value.js';
import { withFits } from './fits.js';
import { frameTask } from './frame.js';
import { harvestMentions } from './harvest.js';
import { planQueries } from './plan.js';
import { requirementOf } from './requirement.js';
import { Reading } from './statements.js';
import { claimFor, wrongKind } from './verdict.js';

/** The judge that runs when no model is set. docs/rules-judge.md says what it understands. */
export class RulesJudge implements Judge {
  readonly id = RULES_JUDGE;
  readonly free = true;

  draft(objective: string): Promise<Brief> {
    return Promise.resolve(draftBrief(objective));
  }

  plan(brief: Brief, breadth: number): Promise<QueryGroup[]> {
    return Promise.resolve(planQueries(brief, breadth));
  }

  explore(brief: Brief, history: SearchHistory, count: number): Promise<string[]> {
    return Promise.resolve(exploreQueries(brief, history, count));
  }

  harvest(brief: Brief, text: DocumentPart): Promise<HarvestedName[]> {
    return Promise.resolve(withFits(brief, text, harvestMentions(brief.entityType, text)));
  }

  frame(brief: TaskBrief, count: number): Promise<Frame> {
    return Promise.resolve(frameTask(brief, count));
  }

  answer(question: Question): Promise<Claim[]> {
    const { subject, fields } = question;
    const reading = new Reading(question);
    const reasoning = wrongKind(subject, reading);
    const claims = fields.map((field): Claim => {
      if (field.kind === 'value') return valueFor(field, reading);
      if (reasoning)
        return {
          field: field.name,
          verdict: 'unknown',
          value: null,
          reasoning,
          confidence: 'low',
          quotes: [],
          isWrongKind: true,
        };
      return claimFor(field.name, requirementOf(field.description, subject.entityType), reading);
    });
    return Promise.resolve(claims);
  }
}
