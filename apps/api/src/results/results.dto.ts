import { Matches } from 'class-validator';
import { EXPORT_FORMATS, type ExportFormat, InvalidInputError, LIMITS, MATCH_STATUSES, RUN_STATUSES } from '#contract';
import { PageQuery } from '../runs/run.dto.js';
import { Field, OneOf } from '../validation/fields.js';

const ALL = 'all';

function Statuses(statuses: readonly string[], byDefault: string): PropertyDecorator {
  const one = `(?:${statuses.join('|')})`;
  const choice = `${ALL}, or any of these with commas between: ${statuses.join(', ')}`;
  return Field(
    { optional: true, description: `Either ${choice}. Default: ${byDefault}.` },
    { type: String },
    Matches(new RegExp(`^(?:${ALL}|${one}(?:,${one})*)$`), { message: `must be ${choice}` }),
  );
}

export class RunsQuery extends PageQuery {
  @Statuses(RUN_STATUSES, ALL)
  status?: string;
}

export class CandidatesQuery extends PageQuery {
  @Statuses(MATCH_STATUSES, ALL)
  status?: string;
}

export class FormatQuery {
  @OneOf(EXPORT_FORMATS, { optional: true, description: 'Default: csv.' })
  format?: ExportFormat;
}

export class ExportQuery extends FormatQuery {
  @Statuses(MATCH_STATUSES, 'matched')
  status?: string;
}

/** The statuses that a `status` parameter names, or undefined for all of them. */
export function statusesIn<Status extends string>(known: readonly Status[], text = ALL): Status[] | undefined {
  return text === ALL ? undefined : known.filter((status) => text.split(',').includes(status));
}

/** A misspelled filter is refused, because ignoring it would list runs that were not asked for. */
export function metadataIn(query: Record<string, string | string[]>): [string, string][] {
  const filters = Object.entries(query).flatMap(([parameter, values]) => {
    if (!parameter.startsWith('metadata') || (parameter === 'metadata' && values === '')) return [];
    const [, bracketed, dotted] = /^metadata(?:\[(.*)\]|\.(.*))$/s.exec(parameter) ?? [];
    const key = bracketed ?? dotted;
    if (key === undefined) throw InvalidInputError.at(['query', parameter], 'must be written as metadata[key]=value');
    return [values].flat().map((value): [string, string] => [key, value]);
  });
  if (filters.length <= LIMITS.metadataKeys) return filters;
  throw InvalidInputError.at(['query', 'metadata'], `must have at most ${LIMITS.metadataKeys} keys`);
}
