import { type Candidate, type FindAllRun, InvalidInputError } from '#contract';

export interface PageRequest {
  cursor?: string;
  limit: number;
}

export interface RunPage {
  runs: (FindAllRun & { objective: string })[];
  next_cursor: string | null;
}

export interface CandidatePage {
  candidates: Candidate[];
  next_cursor: string | null;
}

export function unknownCursor(): InvalidInputError {
  return InvalidInputError.at(['query', 'cursor'], 'is not a next_cursor of this list');
}
