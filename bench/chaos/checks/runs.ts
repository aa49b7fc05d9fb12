import type { TrialRecord } from '../record.js';

export function unendedRuns({ runs }: TrialRecord): string[] {
  return runs.filter(({ outcome }) => !outcome).map(({ id }) => `${id} did not end.`);
}

export function wrongResults({ runs, undisturbed }: TrialRecord): string[] {
  return runs.flatMap(({ id, shape, outcome }) => {
    if (!outcome) return [];
    const { end, matches } = undisturbed[shape];
    if (outcome.end !== end) return `${id} (${shape}) ended as "${outcome.end}", not "${end}".`;
    if (JSON.stringify(outcome.matches) === JSON.stringify(matches)) return [];
    const lacking = matches.find((match) => !outcome.matches.includes(match)) ?? 'none';
    return `${id} (${shape}) has ${outcome.matches.length} matches for ${matches.length}, and lacks ${lacking}.`;
  });
}

export function wrongCounters({ runs }: TrialRecord): string[] {
  return runs.flatMap(({ id, counters, rows }) =>
    Object.entries(counters)
      .filter(([name, count]) => count !== rows[name])
      .map(([name, count]) => `${id} counts ${count} for "${name}", but the rows give ${rows[name]}.`),
  );
}

export function orphanRuns({ orphans }: TrialRecord): string[] {
  return orphans.map((id) => `${id} exists, but no create was answered with it.`);
}
