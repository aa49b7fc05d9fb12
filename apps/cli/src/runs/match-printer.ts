import { type Candidate, type FindAllSchema, isObject } from '#contract';
import { screenOf } from '../terminal/screen.js';
import { print } from '../terminal/status-line.js';
import { matchAsRows } from './match-table.js';
import { matchAsText } from './match-text.js';

export function formatMatch(match: Candidate, number: number): string {
  const screen = screenOf(process.stdout);
  return screen ? matchAsRows(match, number, screen) : matchAsText(match, number);
}

/** Prints each match once. */
export class MatchPrinter {
  private readonly printed = new Set<string>();

  constructor(public schema: FindAllSchema) {}

  /** Holds a match back until it has all its enrichment fields. */
  printIfWhole(candidate: Candidate): void {
    const fields = this.schema.enrichments.flatMap(({ output_schema: { json_schema } }) =>
      isObject(json_schema.properties) ? Object.keys(json_schema.properties) : [],
    );
    if (fields.every((field) => Object.hasOwn(candidate.output ?? {}, field))) this.print(candidate);
  }

  print(candidate: Candidate): void {
    if (candidate.match_status !== 'matched' || this.printed.has(candidate.candidate_id)) return;
    print(formatMatch(candidate, this.printed.add(candidate.candidate_id).size));
  }
}
