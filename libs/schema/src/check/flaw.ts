import { clip, InvalidInputError, type Json, type Problem } from '#contract';

export type Path = Problem['loc'];

export type Severity = 'error' | 'warning';

export interface Flaw {
  severity: Severity;
  path: Path;
  message: string;
}

export function flaw(severity: Severity, path: Path, message: string): Flaw {
  return { severity, path, message };
}

export function pointerTo(path: Path): string {
  return path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** The result of a reader that throws `InvalidInputError`, or else its problems as errors. */
export function attempt<Value>(read: () => Value): { value?: Value; errors: Flaw[] } {
  try {
    return { value: read(), errors: [] };
  } catch (error) {
    if (!(error instanceof InvalidInputError)) throw error;
    return { errors: error.problems.map(({ loc, msg }) => flaw('error', loc, msg)) };
  }
}

export function quoted(values: Json[]): string {
  const text = values.map((value) => JSON.stringify(value)).join(', ');
  return text.length > 200 ? `${clip(text, 200)}...` : text;
}
