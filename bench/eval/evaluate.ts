import type { ModelSettings, Tier } from '#model';
import { InputError } from '../command.js';
import { type AttributionScores, scoreAttribution } from './attribution.js';
import { scoreCollection } from './collection.js';
import type { Data, Dataset } from './data.js';
import { type GoldSummary, summariseGold } from './examined.js';
import { answerable } from './gold-judge.js';
import { type HostileScores, scoreHostile } from './hostile.js';
import { type IdentityScores, scoreIdentity } from './identity.js';
import type { Options, Part } from './options.js';
import { type PageScores, scorePages } from './pages.js';
import type { Scores } from './score.js';
import type { Setting } from './setting.js';
import { scoreWeb, type WebScores } from './web.js';

export interface DatasetReport extends WebScores {
  name: string;
  collection?: Scores;
  hostile?: HostileScores;
}

export interface Report {
  generator: Tier;
  seed: number;
  datasets: DatasetReport[];
  /** Over all the queries of all the datasets, with `--judge gold`. */
  summary?: GoldSummary;
  identity?: IdentityScores[];
  pages?: PageScores;
  attribution?: AttributionScores;
}

export async function evaluate(
  data: Data,
  options: Omit<Options, 'folder' | 'json'>,
  model: ModelSettings | null,
  progress: Setting['progress'],
): Promise<Report> {
  const { generator, seed, only, judge } = options;
  const setting = { model, judge, generator, seed, progress };
  const wants = (part: Part) => only?.includes(part) ?? true;
  for (const part of only ?? []) checkPresent(part, data);

  const report: Report = { generator, seed, datasets: [] };
  const onWeb = { web: wants('web'), coverage: wants('coverage') };
  const usesWeb = onWeb.web || onWeb.coverage;
  const datasets = wants('collection') || wants('hostile') || usesWeb ? chosen(data.datasets, options) : [];
  for (const dataset of judge ? answerable(datasets, progress) : datasets) {
    report.datasets.push({
      name: dataset.name,
      ...(wants('collection') && { collection: await scoreCollection(dataset, setting) }),
      ...(usesWeb && (await scoreWeb(dataset, onWeb, setting))),
      ...(wants('hostile') && { hostile: await scoreHostile(dataset, setting) }),
    });
  }
  if (judge) report.summary = summariseGold(report.datasets.flatMap(({ collection }) => collection?.queries ?? []));
  if (wants('identity') && data.pairs.length > 0) {
    report.identity = [true, false].map((organisations) => scoreIdentity(data.pairs, organisations));
  }
  if (wants('pages') && data.pages.length > 0) {
    progress(`Reading ${data.pages.length} saved pages`);
    report.pages = await scorePages(data.pages);
  }
  if (wants('attribution') && data.texts.length > 0) report.attribution = await scoreAttribution(data.texts, generator);
  return report;
}

/** The messages of the runs that failed, whose figures therefore mean nothing. */
export function failuresIn({ datasets }: Report): string[] {
  const runs = datasets.flatMap(({ collection, web, baseline, hostile, coverage }) => [
    ...[collection, web, baseline].flatMap((scores) => scores?.queries ?? []),
    ...(hostile?.queries ?? []),
    ...(coverage?.runs ?? []),
  ]);
  return [...new Set(runs.flatMap(({ error }) => error ?? []))];
}

function checkPresent(part: Part, { datasets, pairs, pages, texts }: Data): void {
  const needs = (present: unknown[], files: string) => {
    if (present.length === 0) throw new InputError(`--only ${part} needs ${files} in the data folder.`);
  };
  if (part === 'identity') needs(pairs, 'identity/pairs.jsonl');
  else if (part === 'pages') needs(pages, 'pages/expected.jsonl');
  else if (part === 'attribution') needs(texts, 'attribution/texts.jsonl');
  else needs(datasets, 'a subfolder with records.jsonl and queries.jsonl');
}

function chosen(datasets: Dataset[], { kind, query }: Pick<Options, 'kind' | 'query'>): Dataset[] {
  const narrowed = datasets
    .map((dataset) => ({
      ...dataset,
      queries: dataset.queries.filter((one) => one.kind === (kind ?? one.kind) && one.number === (query ?? one.number)),
    }))
    .filter(({ queries }) => queries.length > 0);
  if (narrowed.length > 0 || datasets.length === 0) return narrowed;
  const offered = datasets.map(
    ({ name, queries }) =>
      `${name} has queries 1 to ${queries.length} (${[...new Set(queries.map((one) => one.kind))].join(', ')})`,
  );
  throw new InputError(`No query fits --kind and --query: ${offered.join('; ')}.`);
}
