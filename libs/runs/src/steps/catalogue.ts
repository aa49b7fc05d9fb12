type None = Record<string, never>;

/** Every kind of step, with the ids that it carries. All else that a step needs is in the rows that they name. */
export interface StepInputs {
  // A FindAll run's.
  draft: None;
  plan: None;
  discover: None;
  explore: None;
  search: { searchId: string };
  read: { visitId: string };
  identify: { prospectId: string };
  /** Like `identify`, for a name without a link. It waits longer, in case another page gives one. */
  admit: { prospectId: string };
  evaluate: { candidateId: string };
  enrich: { candidateId: string; enrichmentId: string };

  // A task's.
  frame: None;
  gather: None;
  split: None;
  question: { questionId: string };
  answer: None;
}

export type StepKind = keyof StepInputs;

/** prisma/schema.prisma explains `key` and `lane`. */
export type NewStep = {
  [Kind in StepKind]: { kind: Kind; key?: string; lane?: number | null } & (StepInputs[Kind] extends None
    ? unknown
    : { input: StepInputs[Kind] });
}[StepKind];
