import { InvalidInputError, type TableOptions } from '#contract';
import { UnreadableFileError } from '#documents';

export interface SentFile {
  filename: string;
  bytes: Uint8Array;
  options: TableOptions;
}

/** A file that cannot be read is the request's fault. */
export function blameBody(error: unknown): never {
  throw error instanceof UnreadableFileError ? InvalidInputError.at(['body'], error.message) : error;
}
