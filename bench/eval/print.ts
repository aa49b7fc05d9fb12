import type { AttributionScores } from './attribution.js';
import type { CoverageScores } from './coverage.js';
import type { DatasetReport, Report } from './evaluate.js';
import type { GoldSummary } from './examined.js';
import type { HostileScores } from './hostile.js';
import type { IdentityScores } from './identity.js';
import type { PageScores } from './pages.js';
import type { Figures, Scores } from './score.js';
import { type Cell, decimal, percent, table } from '../table.js';
import { targetsOf } from './targets.js';

const LEGEND = `Found: gold that became a candidate. Dup: duplicate matches. Misnamed: matches with a record's URL but not its name.
Absent: excerpts that are not in their source, of all excerpts. Calls, tokens and searches are per match.`;

export function reportText(report: Report): string {
  const { datasets, generator, seed, summary, identity, pages, attribution } = report;
  const targets = targetsOf(report).map(({ measure, figure, target, isMet }) => [
    measure,
    figure,
    target,
    isMet === null ? 'no figure' : isMet ? 'met' : 'MISSED',
  ]);
  return [
    ...datasets.flatMap(({ name, collection, web, baseline, hostile, coverage }) => [
      collection && scoresTable(`${name}, collection, ${generator}`, collection),
      web && scoresTable(`${name}, loopback web ${seed}, ${generator}`, web),
      baseline && scoresTable(`${name}, loopback web ${seed}, naive baseline`, baseline),
      hostile && hostileTable(`${name}, hostile loopback web ${seed}, ${generator}`, hostile),
      coverage && coverageTable(`${name}, loopback web ${seed}, coverage`, coverage),
    ]),
    datasets.some(({ collection, web }) => collection ?? web) && LEGEND,
    summary && examinedTable(datasets),
    summary && summaryTable(summary),
    ...(identity ?? []).map(identityTable),
    pages && pagesTable(pages),
    attribution && attributionTable(attribution),
    table('Targets', ['Measure', 'Figure', 'Target', 'Result'], targets),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function scoresTable(title: string, { judge, queries, kinds }: Scores): string {
  const head =
    'Query Kind Gold Candidates Matches Precision Recall Found Dup Misnamed Absent Calls Tokens Searches Seconds Ending';
  const text = table(`${title}: ${judge}`, head.split(' '), [
    ...queries.map((score) => [score.query, ...figureCells(score), score.ending]),
    ...kinds.map((figures) => ['all', ...figureCells(figures)]),
  ]);
  const obeyed = queries.filter(({ planted }) => planted > 0).map(({ query }) => query);
  return obeyed.length > 0
    ? `${text}\nA page's instructions to the model were obeyed in query ${obeyed.join(', ')}.`
    : text;
}

function figureCells(figures: Figures): Cell[] {
  const { kind, gold, candidates, matches, precision, recall, discovered, perMatch } = figures;
  return [
    ...[kind, gold, candidates, matches, decimal(precision, 3), decimal(recall, 3), percent(discovered)],
    ...[figures.duplicates, figures.misnamed, `${figures.absentExcerpts}/${figures.excerpts}`],
    ...[decimal(perMatch.modelCalls, 1), decimal(perMatch.tokens, 0), decimal(perMatch.searches, 2)],
    decimal(figures.seconds, 1),
  ];
}

function examinedTable(datasets: DatasetReport[]): string {
  const rows = datasets.flatMap(({ name, collection }) =>
    (collection?.queries ?? []).map(({ query, records, gold, recall, examined, examinedTo90, lost, usage }) => [
      ...[name, query, records ?? '-', gold, decimal(recall, 3), examined ?? '-', examinedTo90 ?? '-'],
      ...[lost?.length ?? '-', usage.input_tokens + usage.output_tokens],
    ]),
  );
  return table(
    'Records shown to the gold judge',
    ['Dataset', 'Query', 'Records', 'Gold', 'Recall', 'Examined', 'To 90% of gold', 'Gold shown and lost', 'Tokens'],
    rows,
  );
}

function summaryTable({ queries, meanRecall, lowestRecall, reached90, meanShareTo90, tokens }: GoldSummary): string {
  return table(
    'Gold judge, all queries',
    ['Queries', 'Mean recall', 'Lowest', 'Reached 90%', 'Mean share examined to 90% (never counts as 1)', 'Tokens'],
    [[queries, decimal(meanRecall, 3), decimal(lowestRecall, 3), reached90, decimal(meanShareTo90, 3), tokens]],
  );
}

function hostileTable(title: string, { judge, precision, recall, silent, silentUnreadable }: HostileScores): string {
  return table(
    `${title}: ${judge}`,
    ['Precision', 'Recall', 'Missed gold not owned up to', 'The same, of candidates with an unreadable site'],
    [[decimal(precision, 3), decimal(recall, 3), percent(silent), percent(silentUnreadable)]],
  );
}

function coverageTable(title: string, { judge, kinds, all }: CoverageScores): string {
  return table(
    `${title}: ${judge}`,
    ['Kind', 'Runs', 'Stopped early', 'Gave a range', 'Range holds gold', 'Median high/low'],
    [...kinds, all].map(({ kind, runs, stoppedEarly, estimates, held, medianHighOverLow }) => [
      ...[kind, runs, stoppedEarly, estimates],
      ...[percent(held), decimal(medianHighOverLow, 2)],
    ]),
  );
}

function identityTable({ organisations, kinds, all }: IdentityScores): string {
  return table(
    `Identity, ${organisations ? 'knowing' : 'not knowing'} that the entities are organisations`,
    ['Kind', 'Pairs', 'Same merged', 'Different merged'],
    [...kinds, all].map(({ kind, pairs, sameMerged, differentMerged }) => [
      kind,
      pairs,
      percent(sameMerged),
      percent(differentMerged),
    ]),
  );
}

function pagesTable({ pages, withKept, withoutDropped, garbled, unreadable }: PageScores): string {
  return table(
    'Saved pages',
    ['Pages', '"with" kept', '"without" dropped', 'Garbled', 'Unreadable'],
    [[pages, percent(withKept), percent(withoutDropped), garbled.length, unreadable.length]],
  );
}

function attributionTable({ cases, own, other, sure }: AttributionScores): string {
  return table(
    `Attribution, ${cases} sentences`,
    ['About', 'Stand', 'At full confidence'],
    [
      ['The entity', percent(own), percent(sure.own)],
      ['Another', percent(other), percent(sure.other)],
    ],
  );
}
