import type { Candidate, Paged } from '#contract';

export { type PageRequest, unknownCursor } from '#contract';

export type CandidatePage = Paged<{ candidates: Candidate[] }>;
