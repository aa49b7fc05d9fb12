import { ModelJudge } from '#judges';
import { AnswerTooLongError, PromptTooLongError } from '#model';

/** The part must be read in smaller ones. */
export class PartTooLongError extends Error {
  constructor(override readonly cause: Error) {
    super(cause.message);
  }
}

/** Reads one part, all of it or none. */
export class PartJudge extends ModelJudge {
  /** The fields that the model gave something for, whether or not it then passed the checks. */
  readonly claimed = new Set<string>();

  override async answer(...asked: Parameters<ModelJudge['answer']>): ReturnType<ModelJudge['answer']> {
    const claims = await super.answer(...asked).catch((error: unknown) => {
      const isTooLong = error instanceof PromptTooLongError || error instanceof AnswerTooLongError;
      throw isTooLong ? new PartTooLongError(error) : error;
    });
    for (const { field, value } of claims) {
      if (value !== null && JSON.stringify(value) !== '[]') this.claimed.add(field);
    }
    return claims;
  }
}
