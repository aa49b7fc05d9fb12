import { isRefusal, ProviderError, type Warning, type WorkContext } from '#contract';
import { batchesOf, type Claim, type Field, type Judge, type Question } from '#judges';
import { check, type Checked } from './check/check-claim.js';
import { citedParts, type Finding, isDecided, nothingFound } from './check/finding.js';

/** What the judge said of one field, and what stands of it. */
export interface Answer extends Checked {
  field: Field;
  claim: Claim | undefined;
  wasReasked: boolean;
}

export const LOOKUP_FAILED: Warning = {
  type: 'enrichment_failed',
  message: 'Some fields could not be looked up. Their basis says why.',
};

const WITHDRAWN = 'Asked again, the judge said:';
const MENDED = 'The judge was asked again, because its first answer was refused.';

export function notLookedUp(field: Field, cause: string): Finding {
  return { ...nothingFound(field, `Could not be looked up. ${cause}`), retryable: true };
}

/**
 * Has the judge answer from these passages, and checks what it says. It is asked once more about what the check refused,
 * unless the field is among those that are `spent`. Nothing is fetched.
 */
export async function ask(
  question: Question,
  judge: Judge,
  context: WorkContext,
  spent: Field[] = [],
): Promise<Answer[]> {
  const answers = await askOnce(question, judge, context);
  const refused = answers.filter(({ field, objections }) => objections.length > 0 && !spent.includes(field));
  const isSettled = answers.some(
    ({ claim, finding, objections }) =>
      claim?.isWrongKind || (finding.verdict === 'not_met' && objections.length === 0),
  );
  // Rules would only say the same again.
  if (refused.length === 0 || isSettled || judge.free) return answers;

  const objections = refused.map(({ field, claim, objections }) => ({
    field: field.name,
    value: (field.kind === 'condition' ? claim?.verdict : claim?.value) ?? null,
    reasons: objections,
  }));
  const again = { ...question, fields: refused.map(({ field }) => field), objections };
  const seconds = await askOnce(again, judge, context).catch((error: unknown) => {
    if (isRefusal(error)) return [];
    throw error;
  });
  return answers.map((first) => {
    const second = seconds.find(({ field }) => field === first.field);
    return second ? { ...second, finding: afterReask(first, second), wasReasked: true } : first;
  });
}

async function askOnce(question: Question, judge: Judge, context: WorkContext): Promise<Answer[]> {
  const claims = await judge.answer(question, context);
  const checked = check(question, claims);
  return question.fields.flatMap((field, index) => {
    const claim = claims.find((one) => one.field === field.name);
    return checked[index] ? { ...checked[index], field, claim, wasReasked: false } : [];
  });
}

function afterReask({ finding: first }: Answer, { finding: second, objections }: Answer): Finding {
  // A list that loses items which stood is no better for having mended one quote.
  if (first.parts && citedParts(second) < citedParts(first)) return first;
  if (isDecided(second))
    return objections.length > 0 ? second : { ...second, reasoning: `${second.reasoning} ${MENDED}` };
  // Why an answer was turned down tells the user more than a second failure does.
  if (objections.length > 0) return first;
  return { ...second, reasoning: `${first.reasoning} ${WITHDRAWN} ${second.reasoning}` };
}

/**
 * Works through the fields in groups that one call can answer, and gives one finding a field, in order. `answer` notes
 * its findings as it goes. A call that the model refuses costs only the fields still open, unless that leaves no value.
 */
export async function inBatches(
  fields: Field[],
  context: WorkContext,
  answer: (batch: Field[], findings: Map<Field, Finding>) => Promise<void>,
): Promise<Finding[]> {
  const found = new Map<Field, Finding>();
  let refusal: ProviderError | undefined;
  for (const batch of batchesOf(fields)) {
    try {
      await answer(batch, found);
    } catch (error) {
      // A condition left unknown would count as a verdict.
      if (!isRefusal(error) || batch.some(({ kind }) => kind === 'condition')) throw error;
      refusal = error;
      for (const field of batch)
        if ((found.get(field)?.value ?? null) === null) found.set(field, notLookedUp(field, error.message));
    }
  }
  const findings = fields.map(
    (field) => found.get(field) ?? nothingFound(field, 'No source says anything about this entity.'),
  );
  if (refusal && findings.every(({ value }) => value === null)) throw refusal;
  if (refusal) context.warn(LOOKUP_FAILED);
  return findings;
}

/** Answers any number of fields from passages that the caller has chosen. */
export function askAll(question: Question, judge: Judge, context: WorkContext): Promise<Finding[]> {
  return inBatches(question.fields, context, async (fields, findings) => {
    if (question.passages.length === 0) return;
    for (const { field, finding } of await ask({ ...question, fields }, judge, context)) findings.set(field, finding);
  });
}
