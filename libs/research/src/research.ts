import type { WorkContext } from '#contract';
import { PromptTooLongError } from '#model';
import { checkClaim, type Finding, nothingFound } from './evidence/check-claim.js';
import { Name } from './evidence/naming.js';
import { pickPassages, type PoolEntry, poolOf } from './evidence/pick-passages.js';
import type { Evidence } from './evidence/source-text.js';
import type { Claim, Field, Judge, QueryGroup, Subject } from './judge.js';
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

/** Room for at least one passage of the greatest length. */
const LEAST_PASSAGE_CHARS = 1_000;

/** Answers fields about a subject from its sources, with checked quotes. Gives one finding a field, in order. */
export async function research(inquiry: Inquiry, judge: Judge, context: WorkContext): Promise<Finding[]> {
  const { subject, fields, plan } = inquiry;
  const name = new Name(subject.name);
  const answers = fields.map((field) => {
    const queries = plan.find((group) => group.condition === field.name)?.queries ?? [];
    return {
      field,
      finding: nothingFound(field, 'No source says anything about this entity.'),
      wordings: [field.name, field.description, ...queries],
      lookFor: queries[0] ?? field.name.replace(/_check$/, '').replaceAll('_', ' '),
    };
  });
  // "Company must..." opens most conditions, and would draw in every passage that says "company".
  const kind = termsOf(subject.entityType);
  const shown = new Set<string>();

  for (let round = 0; round <= inquiry.followUps; round++) {
    const open = answers.filter(({ finding }) =>
      finding.verdict ? finding.verdict === 'unknown' : finding.value === null,
    );
    // Once one condition has failed, no evidence for the others can make a match.
    if (open.length === 0 || answers.some(({ finding }) => finding.verdict === 'not_met')) break;

    const needs = open.map(({ wordings }) => wordings.flatMap(termsOf).filter((term) => !kind.includes(term)));
    const words = open.flatMap(({ wordings }) => wordings).join(' ');
    const lookFor = round === 0 ? null : (open[(round - 1) % open.length]?.lookFor ?? null);
    const pool = poolOf(await inquiry.gather(words, lookFor), name).filter(({ key }) => !shown.has(key));
    const { entries, claims } = await askWithin(
      judge.free ? Infinity : inquiry.passageChars,
      (budget) => pickPassages(pool, needs, budget),
      (picked) =>
        judge.answer(
          { subject, fields: open.map(({ field }) => field), passages: picked.map(({ passage }) => passage) },
          context,
        ),
    );
    if (entries.length === 0) continue;

    const passages = entries.map(({ passage }) => passage);
    for (const { key } of entries) shown.add(key);
    for (const answer of open) {
      const claim = claims.find(({ field }) => field === answer.field.name);
      answer.finding = claim
        ? checkClaim(claim, answer.field, passages, name)
        : nothingFound(answer.field, 'The judge gave no answer.');
      if (claim?.lookFor) answer.wordings.push((answer.lookFor = claim.lookFor));
    }
  }
  return answers.map(({ finding }) => finding);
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
