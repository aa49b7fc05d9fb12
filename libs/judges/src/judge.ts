import type { Confidence, Json, JsonObject, MatchCondition, McpToolCall, Verdict, WorkContext } from '#contract';
import type { Passage } from '#documents';
import type { SourcePassage } from '#evidence';
import type { Tool } from '#mcp';

/** What a run looks for. */
export interface Brief {
  objective: string;
  entityType: string;
  conditions: MatchCondition[];
}

/** The queries that find evidence for one condition. A query is a few plain words, expected in one passage. */
export interface QueryGroup {
  condition: string;
  queries: string[];
  /** The judge cannot find this condition met in a document that has no word of any of these queries. */
  required: boolean;
}

/** What a run's web searches have brought so far. */
export interface SearchHistory {
  queries: { query: string; candidates: number; matches: number }[];
  matches: { name: string; description: string | null }[];
}

/** An entity that a text names. */
export interface HarvestedName {
  name: string;
  url: string | null;
  description: string | null;
  /** The conditions, numbered from 1, that the text suggests it meets. */
  fits: number[];
  /** The whole document is about it, as a profile or a case study is. */
  isSubject?: boolean;
}

/** Consecutive passages of one prose document. */
export interface DocumentPart {
  title: string;
  passages: Passage[];
  /** For a later part, the document's first passages and the introduction of a list that goes on here. */
  opening?: Passage[];
}

export interface Subject {
  name: string;
  /** Other names that sources have given it. */
  aliases?: string[];
  url: string;
  entityType: string;
  /** It is a topic or a document, and no entity that a sentence could be about or not. */
  isTopic?: boolean;
  /** What the run that found it is looking for. */
  objective?: string;
  /** What the user asked about it, in their own words. */
  request?: string;
}

export type Field =
  | { kind: 'condition'; name: string; description: string }
  | { kind: 'value'; name: string; description: string; schema: JsonObject };

/** A request in free form. It has no fields when the answer is to be text. */
export interface TaskBrief {
  input: string | JsonObject;
  /** The input with everything else that the user said. */
  request: string;
  /** The inputs that this one follows up, the latest first. */
  earlier: string[];
  fields: Field[];
}

/** What a brief is about. */
export interface Frame {
  name: string;
  /** Null for a topic, as against one entity. */
  kind: string | null;
  url: string | null;
  /** What is asked about it, in a few words, for a judge that cannot read the request itself. Otherwise empty. */
  asks: string;
  queries: string[];
}

/** One subject's share of a larger request. */
export interface Subquestion extends Frame {
  question: string;
}

/** What has been learnt so far. `answer` is null where nothing was found. */
export interface Note {
  about: string;
  answer: Json;
  /** What the answer still lacks. */
  missing?: string;
}

export interface Question {
  subject: Subject;
  fields: Field[];
  /** In document order within each source. */
  passages: SourcePassage[];
  notes?: Note[];
  /** Makes it a re-ask: what the check had against the answers that were given from the same passages. */
  objections?: Objection[];
}

export interface Objection {
  field: string;
  value: Json;
  /** Each a clause, such as "the value must be a number". */
  reasons: string[];
}

/** What a judge says about one field, before code has checked its quotes. */
export interface Claim {
  field: string;
  /** For a condition, the fact found, as a short string. Null when nothing was found. */
  value: Json;
  /** Conditions only. */
  verdict?: Verdict;
  /** The condition asks that something be absent, and it is `met` because the passages show no sign of it. */
  byAbsence?: boolean;
  /** The subject is not of the kind asked for, so no condition is met. */
  isWrongKind?: boolean;
  reasoning: string;
  confidence: Confidence;
  quotes: Quote[];
  /** When the field is undecided or its value incomplete, a few words that might find better evidence. */
  lookFor?: string;
}

export interface Quote {
  /** An index into the question's passages. */
  passage: number;
  text: string;
  /** For a list or a text, some words of the item or sentence that it bears out. */
  supports?: string | null;
}

/** It holds no passage, so nothing that a page says can choose a tool. */
export interface ToolQuestion {
  subject: Subject;
  fields: Field[];
  servers: { name: string; tools: Tool[] }[];
  made: McpToolCall[];
  callsLeft: number;
}

export type ToolChoice = Pick<McpToolCall, 'server_name' | 'tool_name' | 'arguments'>;

/** The reading that a run needs done, by a language model or by rules. */
export interface Judge {
  /** The model's id, or `rules`. */
  readonly id: string;
  /** Reading costs nothing, so the judge is shown far more text and a run can afford to try many more candidates. */
  readonly free: boolean;
  draft(objective: string, context: WorkContext): Promise<Brief>;
  /** At most `breadth` queries a condition. A condition that gives nothing to search for has no group. */
  plan(brief: Brief, breadth: number, context: WorkContext): Promise<QueryGroup[]>;
  /** As `plan`, for documents in another language than the brief's, given by its ISO 639-3 code. */
  translate?(brief: Brief, language: string, context: WorkContext): Promise<QueryGroup[]>;
  /** At most `count` new queries for a web search engine. */
  explore(brief: Brief, history: SearchHistory, count: number, context: WorkContext): Promise<string[]>;
  /** The entities of the brief's type that a part of a document names. */
  harvest(brief: Brief, text: DocumentPart, context: WorkContext): Promise<HarvestedName[]>;
  /** With at most `count` queries for a web search engine. */
  frame(brief: TaskBrief, count: number, context: WorkContext): Promise<Frame>;
  /** At most `count` questions to research next, or none when the notes answer the brief. */
  split?(brief: TaskBrief, notes: Note[], count: number, context: WorkContext): Promise<Subquestion[]>;
  answer(question: Question, context: WorkContext): Promise<Claim[]>;
  /** The calls to make next, or none when there is no more to learn. Rules cannot choose tools. */
  chooseTools?(question: ToolQuestion, context: WorkContext): Promise<ToolChoice[]>;
}
