import { type Coverage, LIMITS } from '#contract';
import type { Api } from '../../test/support/api.js';
import type { Query } from './data.js';
import { byKind, type Figure, median, shareOf } from '../figures.js';
import { runQuery } from './product.js';
import type { Setting } from './setting.js';

/** Where runs are stopped, as shares of the gold count. */
const STOPS = [0.25, 0.5, 0.75];

export interface CoverageRun {
  query: number;
  kind: string;
  gold: number;
  limit: number;
  ending: string;
  error: string | null;
  estimate: Coverage | null;
}

export interface CoverageFigures {
  kind: string;
  runs: number;
  /** Runs that reached their limit. The others ran dry first, and are left out of the remaining figures. */
  stoppedEarly: number;
  estimates: number;
  /** The share of estimates whose range holds the gold count. */
  held: Figure;
  medianHighOverLow: Figure;
}

export interface CoverageScores {
  judge: string;
  runs: CoverageRun[];
  kinds: CoverageFigures[];
  all: CoverageFigures;
}

export async function scoreCoverage(
  api: Api,
  queries: Query[],
  judge: string,
  setting: Setting,
): Promise<CoverageScores> {
  const runs: CoverageRun[] = [];
  for (const query of queries) {
    const gold = query.gold.length;
    for (const limit of limitsBelow(gold)) {
      const result = await runQuery(api, { query, source: 'web', generator: setting.generator, limit });
      const { status, error, coverage } = result.run;
      const ending = status.termination_reason ?? status.status;
      runs.push({
        query: query.number,
        kind: query.kind,
        gold,
        limit,
        ending,
        error: error?.message ?? null,
        estimate: coverage,
      });
      const range = coverage ? `${coverage.low} to ${coverage.high}` : 'no estimate';
      setting.progress(`  query ${query.number}, limit ${limit} of ${gold}: ${range}, ${error?.message ?? ending}`);
      // A higher limit would end the same way.
      if (ending !== 'match_limit_met') break;
    }
  }
  const kinds = byKind(runs).map(([kind, ofKind]) => coverageFigures(kind, ofKind));
  return { judge, runs, kinds, all: coverageFigures('all', runs) };
}

function coverageFigures(kind: string, runs: CoverageRun[]): CoverageFigures {
  const stopped = runs.filter(({ ending }) => ending === 'match_limit_met');
  const ranges = stopped.flatMap(({ estimate, gold }) => (estimate ? [{ ...estimate, gold }] : []));
  return {
    kind,
    runs: runs.length,
    stoppedEarly: stopped.length,
    estimates: ranges.length,
    held: shareOf(ranges, ({ low, high, gold }) => low <= gold && gold <= high),
    medianHighOverLow: median(ranges.map(({ low, high }) => high / Math.max(1, low))),
  };
}

function limitsBelow(gold: number): number[] {
  const limits = STOPS.map((share) =>
    Math.min(LIMITS.maxMatches, Math.max(LIMITS.minMatches, Math.round(share * gold))),
  );
  return [...new Set(limits)].filter((limit) => limit < gold);
}
