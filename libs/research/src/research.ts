import { ProviderError, type Warning, type WorkContext } from '#contract';
import { PromptTooLongError } from '#model';
import { checkClaim, type Finding, misfitOf, nothingFound } from './evidence/check-claim.js';
import { Name } from './evidence/naming.js';
import { pickPassages, type PoolEntry, poolOf } from './evidence/pick-passages.js';
import type { Evidence } from './evidence/source-text.js';
import type { Claim, Field, Judge, QueryGroup, Question, Subject } from './judge.js';
import { batchesOf } from './model/batches.js';
import { termsOf } from './words.js';

export interface Inquiry {
  subject: Subject;
  fields: Field[];
  /** Other wordings of the conditions, which help to find their passages. */
  plan: QueryGroup[];
  /** The sources about the subject, those with `words` first. Only a follow-up has `lookFor`, and may pay to search. */
  gather(words: string, lookFor: string | null): Promise<Evidence[]>;
  /** How much text one call may show a judge that is not free. */
  passageChars: number;
  /** How many more calls undecided fields may get, each with passages not shown before. */
  followUps: number;
}

/** One field, and what is known of it so far. */
interface Answer {
  field: Field;
  finding: Finding;
  wordings: string[];
  lookFor: string;
  /** A value was found that did not fit the field, which has had its one re-ask. */
  misfitted: boolean;
}

/** Room for at least one passage of the greatest length. */
const LEAST_PASSAGE_CHARS = 1_000;

export const LOOKUP_FAILED: Warning = {
  type: 'enrichment_failed',
  message: 'Some fields could not be looked up. Their basis says why.',
};

export function notLookedUp(field: Field, cause: string): Finding {
  return nothingFound(field, `Could not be looked up. ${cause}`);
}

/** Whether the error concerns one request alone, which would fail again. */
export function isRefusal(error: unknown): error is ProviderError {
  return error instanceof ProviderError && error.reach === 'request';
}

/**
 * Answers fields about a subject from its sources, with checked quotes. Gives one finding a field, in order.
 * A call that the model refuses costs only the fields still open in it, unless that leaves no value at all.
 */
export async function research(inquiry: Inquiry, judge: Judge, context: WorkContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  let refusal: ProviderError | undefined;
  for (const fields of batchesOf(inquiry.fields)) {
    const answers = fields.map((field) => unanswered(field, inquiry.plan));
    try {
      await pursue(answers, inquiry, judge, context);
    } catch (error) {
      // A condition left unknown would count as a verdict.
      if (!isRefusal(error) || fields.some(({ kind }) => kind === 'condition')) throw error;
      refusal = error;
      for (const answer of answers.filter(isOpen)) answer.finding = notLookedUp(answer.field, error.message);
    }
    findings.push(...answers.map(({ finding }) => finding));
  }
  if (refusal && findings.every(({ value }) => value === null)) throw refusal;
  if (refusal) context.warn(LOOKUP_FAILED);
  return findings;
}

function unanswered(field: Field, plan: QueryGroup[]): Answer {
  const queries = plan.find((group) => group.condition === field.name)?.queries ?? [];
  return {
    field,
    finding: nothingFound(field, 'No source says anything about this entity.'),
    wordings: [field.name, field.description, ...queries],
    lookFor: queries[0] ?? field.name.replace(/_check$/, '').replaceAll('_', ' '),
    misfitted: false,
  };
}

function isOpen({ finding }: Answer): boolean {
  return finding.verdict ? finding.verdict === 'unknown' : finding.value === null;
}

async function pursue(answers: Answer[], inquiry: Inquiry, judge: Judge, context: WorkContext): Promise<void> {
  const { subject } = inquiry;
  const name = new Name(subject.name);
  // "Company must..." opens most conditions, and would draw in every passage that says "company".
  const kind = termsOf(subject.entityType);
  // The question may be in the request and not in the fields, as when the only field is called "answer".
  const naming = termsOf(subject.name);
  const requested = termsOf(subject.request ?? '').filter((term) => !naming.includes(term));
  const shown = new Set<string>();

  for (let round = 0; round <= inquiry.followUps; round++) {
    const open = answers.filter(isOpen);
    // Once one condition has failed, no evidence for the others can make a match.
    if (open.length === 0 || answers.some(({ finding }) => finding.verdict === 'not_met')) break;

    const needs = open.map(({ wordings }) => wordings.flatMap(termsOf).filter((term) => !kind.includes(term)));
    const words = open.flatMap(({ wordings }) => wordings).join(' ');
    const lookFor = round === 0 ? null : (open[(round - 1) % open.length]?.lookFor ?? null);
    const pool = poolOf(await inquiry.gather(words, lookFor), name).filter(({ key }) => !shown.has(key));
    const questionOn = (picked: PoolEntry[]): Question => ({
      subject,
      fields: open.map(({ field }) => field),
      passages: picked.map(({ passage }) => passage),
    });
    const { entries, claims } = await askWithin(
      judge.free ? Infinity : inquiry.passageChars,
      (budget) => pickPassages(pool, [...needs, requested], budget),
      (picked) => judge.answer(questionOn(picked), context),
    );
    if (entries.length === 0) continue;

    for (const { key } of entries) shown.add(key);
    const question = questionOn(entries);
    const misfits = weigh(open, claims, question, name);
    // Rules would only say the same again.
    if (misfits.length === 0 || judge.free) continue;
    const again = open.filter(({ field }) => misfits.some((misfit) => misfit.field === field.name));
    const reask = { ...question, fields: again.map(({ field }) => field), misfits };
    weigh(again, await judge.answer(reask, context), reask, name);
  }
}

/** Checks the claims and notes what stands. Returns the values that are the first not to fit their field. */
function weigh(answers: Answer[], claims: Claim[], { passages }: Question, name: Name) {
  return answers.flatMap((answer) => {
    const { field, misfitted } = answer;
    const claim = claims.find((one) => one.field === field.name);
    const finding = claim ? checkClaim(claim, field, passages, name) : nothingFound(field, 'The judge gave no answer.');
    // Why a value was turned down tells the user more than a later "not found".
    if (!misfitted || finding.value !== null) answer.finding = finding;
    if (claim?.lookFor) answer.wordings.push((answer.lookFor = claim.lookFor));

    const misfit = claim && !misfitted && misfitOf(claim, field, finding);
    if (!misfit) return [];
    answer.misfitted = true;
    return misfit;
  });
}

/** Asks again with half the text for as long as the model cannot take it all in. */
async function askWithin(
  budget: number,
  pick: (budget: number) => PoolEntry[],
  ask: (entries: PoolEntry[]) => Promise<Claim[]>,
): Promise<{ entries: PoolEntry[]; claims: Claim[] }> {
  const entries = pick(budget);
  try {
    return { entries, claims: entries.length > 0 ? await ask(entries) : [] };
  } catch (error) {
    const half = entries.reduce((sum, { passage }) => sum + passage.text.length, 0) / 2;
    if (error instanceof PromptTooLongError && half >= LEAST_PASSAGE_CHARS) return askWithin(half, pick, ask);
    throw error;
  }
}
