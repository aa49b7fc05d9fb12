import type { Candidate, ChangedRecord, FieldBasis, FieldChange, Json, OutputField, Verdict } from '#contract';

interface Answer {
  output: OutputField;
  basis: FieldBasis;
}

/** The sources that an entity's record has ever cited, and those of them that are still a document's or a page's text. */
export interface History {
  cited: string[];
  current: string[];
}

export interface Comparison {
  change: ChangedRecord['change'] | null;
  changes: FieldChange[];
  /** What the monitor now holds: the new answers, but for those that only lost or reworded an old one. */
  held: Pick<Candidate, 'output' | 'basis'>;
}

/** Compares two judgements of one entity. */
export function compare(before: Candidate, now: Candidate, history: History): Comparison {
  const [old, fresh] = [answersOf(before), answersOf(now)];
  const held = new Map(old);
  const changes: FieldChange[] = [];
  for (const [field, answer] of fresh) {
    const earlier = old.get(field) ?? unanswered(answer);
    const isChange = differs(earlier, answer, history);
    if (isChange) changes.push(describe(field, earlier, answer));
    if (isChange || plain(earlier.output.value) === plain(answer.output.value)) held.set(field, answer);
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

/**
 * A model words the same fact differently from call to call, and may pick either of two texts that disagree. So a value
 * has changed only if it has a new quote, and either the text quoted is new or the text quoted before is gone.
 */
function differs(old: Answer, now: Answer, { cited, current }: History): boolean {
  if (verdictOf(old) !== verdictOf(now)) return true;
  // Not finding a value says nothing against the one that was found.
  if (now.output.value === null || plain(old.output.value) === plain(now.output.value)) return false;
  const quoted = old.basis.citations.flatMap(({ excerpts }) => excerpts);
  const isGone = old.basis.citations.every(({ source_id }) => !current.includes(source_id));
  return now.basis.citations.some(
    ({ source_id, excerpts }) =>
      (isGone || !cited.includes(source_id)) && excerpts.some((excerpt) => !quoted.includes(excerpt)),
  );
}

/** Stands for a field that the earlier run did not reach. */
function unanswered({ output, basis }: Answer): Answer {
  return { output: { ...output, value: null }, basis: { ...basis, citations: [], parts: undefined } };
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

function verdictOf({ output }: Answer): Verdict | undefined {
  return output.type === 'match_condition' ? output.verdict : undefined;
}

/** The same for values that differ only in case, spacing or order. */
function plain(value: Json): string {
  if (typeof value === 'string') return JSON.stringify(value.toLowerCase().replace(/\s+/g, ' ').trim());
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Array.isArray(value) ? value.map(plain) : Object.entries(value).map(([key, item]) => key + plain(item));
  return `[${parts.sort().join()}]`;
}
