export type {
  Brief,
  Claim,
  DocumentPart,
  Field,
  Frame,
  HarvestedName,
  Judge,
  Note,
  QueryGroup,
  Question,
  Quote,
  SearchHistory,
  Subject,
  TaskBrief,
  ToolChoice,
  ToolQuestion,
} from './judge.js';
export { answerPrompt, formOf } from './llm/answer.prompt.js';
export { batchesOf } from './llm/batches.js';
export { draftOutputSchema } from './llm/draft-output-schema.js';
export { ModelJudge } from './llm/model-judge.js';
export { toolEntry, toolsPrompt } from './llm/tools.prompt.js';
export { RulesJudge } from './rules/rules-judge.js';
