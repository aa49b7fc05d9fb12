import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { WorkContext } from '#contract';
import type { Evidence, QuotePlace, SourcePassage } from '#evidence';
import { type Field, formOf, type Judge, type Note, type QueryGroup, type Subject } from '#judges';
import { PromptTooLongError } from '#model';
import { type Answer, ask, inBatches } from './ask.js';
import { type Finding, isDecided, nothingFound } from './check/finding.js';
import { gather, type Gathered, type Gathering } from './gather/gather.js';
import { SearchWords, type Translate } from './gather/search-words.js';
import { mergeFindings } from './merge.js';

/** The search words for the fields that are open, in the question's language and in these. */
export type WordsIn = (languages: (string | null)[]) => Promise<string>;

export interface Inquiry {
  subject: Subject;
  fields: Field[];
  /** Other wordings of the conditions, which help to find their passages. */
  plan: QueryGroup[];
  /** The sources about the subject, those with the words first. Only a follow-up has `lookFor`, and may pay to search. */
  find(wordsIn: WordsIn, lookFor: string | null): Promise<Evidence[]>;
  translate?: Translate;
  /** Quotes that earlier answers about the subject rest on. `find` must give their sources. */
  accepted?: QuotePlace[];
  notes?: Note[];
  /** How much text one call may show a judge that is not free. */
  passageChars: number;
  /** How many more rounds open fields may get, each with passages not shown before. */
  followUps: number;
}

export interface Researched {
  /** One a field, in order. */
  findings: Finding[];
  /** The subject is not of the kind asked for, so its conditions are not open, though they are `unknown`. */
  isWrongKind: boolean;
}

/** Room for at least one passage of the greatest length. */
const LEAST_PASSAGE_CHARS = 1_000;
/** Rules cost nothing, but they read on the event loop. */
const FREE_PASSAGE_CHARS = 100_000;
const QUICK_CHARS = 10_000;

const inTurn = pLimit(1);

/** Answers fields about a subject from its sources, with checked quotes: rounds of gathering, judging and checking. */
export async function research(inquiry: Inquiry, judge: Judge, context: WorkContext): Promise<Researched> {
  let isWrongKind = false;
  const findings = await inBatches(inquiry.fields, context, async (fields, found) => {
    isWrongKind ||= await new Rounds({ ...inquiry, fields }, found, judge, context).run();
  });
  return { findings, isWrongKind };
}

/** The work on one batch of fields. */
class Rounds {
  private readonly words: SearchWords;
  private readonly shown: SourcePassage[] = [];
  private readonly lookFor = new Map<Field, string>();
  private readonly reasked: Field[] = [];
  private budget: number;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly findings: Map<Field, Finding>,
    private readonly judge: Judge,
    private readonly context: WorkContext,
  ) {
    this.words = new SearchWords(inquiry.subject, inquiry.fields, inquiry.plan, inquiry.translate);
    this.budget = judge.free ? FREE_PASSAGE_CHARS : inquiry.passageChars;
  }

  /** Says whether the subject proved to be of the wrong kind. */
  async run(): Promise<boolean> {
    const { inquiry, words, findings } = this;
    for (let round = 0; round <= inquiry.followUps; round++) {
      const open = inquiry.fields.filter((field) => isOpen(findings.get(field)));
      const sought = open[(Math.max(round, 1) - 1) % open.length];
      // Once one condition has failed, no evidence for the others can make a match.
      if (!sought || [...findings.values()].some(({ verdict }) => verdict === 'not_met')) break;

      const wordsIn: WordsIn = (languages) => words.learn(languages).then(() => words.textFor(open));
      const evidence = await inquiry.find(wordsIn, round === 0 ? null : this.queryFor(sought));
      const answers = await this.askFrom(evidence, open);
      const misfit = answers.find(({ claim }) => claim?.isWrongKind);
      if (misfit) {
        const { reasoning, citations } = misfit.finding;
        for (const field of inquiry.fields) findings.set(field, nothingFound(field, reasoning, citations));
        return true;
      }
      for (const answer of answers) this.note(answer);
    }
    return false;
  }

  private queryFor(field: Field): string {
    const planned = this.inquiry.plan.find(({ condition }) => condition === field.name)?.queries[0];
    return this.lookFor.get(field) ?? planned ?? field.name.replace(/_check$/, '').replaceAll('_', ' ');
  }

  /** Asks again with half the text for as long as the model cannot take it all in. */
  private async askFrom(evidence: Evidence[], fields: Field[]): Promise<Answer[]> {
    const { passages, couldHelp } = await this.gather(evidence, fields);
    if (!couldHelp) return [];
    const partial = fields.flatMap((field) => {
      const { value = null, missing } = this.findings.get(field) ?? {};
      return value === null ? [] : { about: field.name, answer: value, missing };
    });
    const question = {
      subject: this.inquiry.subject,
      fields,
      passages,
      notes: [...(this.inquiry.notes ?? []), ...partial],
    };
    try {
      const answers = await ask(question, this.judge, this.context, this.reasked);
      this.shown.push(...passages);
      return answers;
    } catch (error) {
      this.budget = passages.reduce((sum, { text }) => sum + text.length, 0) / 2;
      if (error instanceof PromptTooLongError && this.budget >= LEAST_PASSAGE_CHARS)
        return this.askFrom(evidence, fields);
      throw error;
    }
  }

  /** Words in another language cost a call, so they are asked for only when not everything fits. */
  private async gather(evidence: Evidence[], fields: Field[]): Promise<Gathered> {
    const { subject, accepted = [] } = this.inquiry;
    const gathered = await gatherInTurn({
      names: [subject.name, ...(subject.aliases ?? [])],
      evidence,
      needs: this.words.needsOf(fields),
      budget: this.budget,
      accepted: [...[...this.findings.values()].flatMap(({ places = [] }) => places), ...accepted],
      shown: this.shown,
    });
    const hasLearnt = gathered.isPartial && (await this.words.learn(evidence.map(({ source }) => source.language)));
    return hasLearnt ? this.gather(evidence, fields) : gathered;
  }

  private note({ field, claim, finding, wasReasked }: Answer): void {
    const earlier = this.findings.get(field);
    const merged = earlier ? mergeFindings(field, earlier, finding) : finding;
    const canGrow = formOf(field) !== 'single';
    // A round that added nothing leaves the gap as it was.
    const missing = isDecided(finding) && canGrow ? claim?.lookFor : earlier?.missing;
    this.findings.set(field, { ...merged, missing: missing || undefined });
    if (wasReasked) this.reasked.push(field);
    if (!claim?.lookFor) return;
    this.lookFor.set(field, claim.lookFor);
    this.words.add(field.name, claim.lookFor);
  }
}

/** Candidates from one large source are ready at one moment, and together would hold the event loop. */
async function gatherInTurn(gathering: Gathering): Promise<Gathered> {
  const chars = gathering.evidence.reduce((sum, { source }) => sum + source.text.length, 0);
  return chars < QUICK_CHARS ? gather(gathering) : inTurn(() => setImmediate().then(() => gather(gathering)));
}

function isOpen(finding: Finding | undefined): boolean {
  return !finding || !isDecided(finding) || finding.missing !== undefined;
}
