import type { Candidate, ChangedRecord, FieldBasis, FieldChange, Json, OutputField } from '#contract';

interface Answer {
  output: OutputField;
  basis: FieldBasis;
}

export interface Comparison {
  change: ChangedRecord['change'] | null;
  changes: FieldChange[];
  /** What the monitor now holds: the new answers, but for those that only lost or reworded an old one. */
  held: Pick<Candidate, 'output' | 'basis'>;
}

/** Compares two judgements of one entity. */
export function compare(before: Candidate, now: Candidate): Comparison {
  const [old, fresh] = [answersOf(before), answersOf(now)];
  const held = new Map(old);
  const changes: FieldChange[] = [];
  for (const [field, answer] of fresh) {
    const earlier = old.get(field);
    const isChange = earlier !== undefined && differs(earlier, answer);
    if (isChange) changes.push(describe(field, earlier, answer));
    if (!earlier || isChange || plain(earlier.output.value) === plain(answer.output.value)) held.set(field, answer);
  }
  const flipped = now.match_status === 'matched' ? 'matches_again' : 'stopped_matching';
  const stillMatches = changes.length > 0 && now.match_status === 'matched';
  return {
    change: before.match_status !== now.match_status ? flipped : stillMatches ? 'values_changed' : null,
    changes,
    held: {
      output: Object.fromEntries([...held].map(([field, { output }]) => [field, output])),
      basis: [...held.values()].map(({ basis }) => basis),
    },
  };
}

/** A model words the same fact differently from call to call, so a value has changed only if its evidence has too. */
function differs(old: Answer, now: Answer): boolean {
  if (verdictOf(old) !== verdictOf(now)) return true;
  // Not finding a value says nothing against the one that was found.
  if (now.output.value === null || plain(old.output.value) === plain(now.output.value)) return false;
  const known = old.basis.citations;
  return now.basis.citations.some(
    ({ source_id, excerpts }) =>
      !known.some((citation) => citation.source_id === source_id) &&
      excerpts.some((excerpt) => !known.some((citation) => citation.excerpts.includes(excerpt))),
  );
}

function describe(field: string, old: Answer, now: Answer): FieldChange {
  return {
    field,
    old_value: old.output.value,
    new_value: now.output.value,
    ...(verdictOf(now) && { old_verdict: verdictOf(old), new_verdict: verdictOf(now) }),
    reasoning: now.basis.reasoning,
    citations: now.basis.citations,
    old_citations: old.basis.citations,
  };
}

function answersOf({ output: outputs = {}, basis: bases = [] }: Candidate): Map<string, Answer> {
  return new Map(
    bases.flatMap((basis): [string, Answer][] => {
      const output = outputs[basis.field];
      return output ? [[basis.field, { output, basis }]] : [];
    }),
  );
}

function verdictOf({ output }: Answer): string | undefined {
  return output.type === 'match_condition' ? output.verdict : undefined;
}

/** The same for values that differ only in case, spacing or order. */
function plain(value: Json): string {
  if (typeof value === 'string') return JSON.stringify(value.toLowerCase().replace(/\s+/g, ' ').trim());
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Array.isArray(value) ? value.map(plain) : Object.entries(value).map(([key, item]) => key + plain(item));
  return `[${parts.sort().join()}]`;
}
