import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type MatchCondition, messageOf } from '#contract';
import type { WebRecord } from '../../test/stand-ins/loopback-web/index.js';
import { InputError } from '../command.js';

export interface Query {
  /** Its line among the folder's queries, from 1. */
  number: number;
  kind: string;
  objective: string;
  entity_type: string;
  match_conditions: MatchCondition[];
  /** The URLs of the records that match. */
  gold: string[];
  /** Records that count neither way. */
  undecided: string[];
  /** For each condition, the URLs of the records that meet it. */
  met?: string[][];
  /** For each condition, the search words that a model might plan. */
  wordings?: string[][];
}

export interface Dataset {
  name: string;
  records: WebRecord[];
  queries: Query[];
}

export interface Pair {
  kind: string;
  same: boolean;
  a: { name: string; url: string | null };
  b: { name: string; url: string | null };
}

export interface SavedPage {
  path: string;
  file: string;
  url: string;
  with: string[];
  without: string[];
}

export interface AttributionCase {
  entity: string;
  sentence: string;
  about: 'own' | 'other';
}

export interface AttributionText {
  text: string;
  cases: AttributionCase[];
}

export interface Data {
  datasets: Dataset[];
  pairs: Pair[];
  pages: SavedPage[];
  texts: AttributionText[];
}

type Row = Record<string, unknown>;
type Rule = [wanted: string, holds: (value: unknown, row: Row) => boolean];

const isText = (value: unknown) => typeof value === 'string' && value.trim() !== '';
const hasTexts = (value: unknown, ...keys: string[]) => keys.every((key) => isText((value as Row | null)?.[key]));
const optional = ([wanted, holds]: Rule): Rule => [wanted, (value, row) => value === undefined || holds(value, row)];
const forEachCondition = ([wanted, holds]: Rule): Rule => [
  `a list that has, for each condition, ${wanted}`,
  (value, row) =>
    Array.isArray(value) &&
    value.length === (row.match_conditions as unknown[]).length &&
    value.every((item) => holds(item, row)),
];
const TEXT: Rule = ['a string', isText];
const TEXTS: Rule = ['a list of strings', (value) => Array.isArray(value) && value.every(isText)];
const MENTION: Rule = ['{name, url}', (value) => hasTexts(value, 'name')];
const CONDITIONS: Rule = [
  'a list of {name, description}',
  (value) => Array.isArray(value) && value.length > 0 && value.every((item) => hasTexts(item, 'name', 'description')),
];

export function readData(folder: string): Data {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new InputError(`${folder} is not a folder.`);
  const datasets = readdirSync(folder)
    .sort()
    .filter((name) => ['records.jsonl', 'queries.jsonl'].some((file) => existsSync(join(folder, name, file))))
    .map((name) => readDataset(join(folder, name), name));
  const data = {
    datasets,
    pairs: readPairs(join(folder, 'identity')),
    pages: readPages(join(folder, 'pages')),
    texts: readTexts(join(folder, 'attribution')),
  };
  if (Object.values(data).some(({ length }) => length > 0)) return data;
  throw new InputError(
    `${folder} holds nothing to score. It needs a subfolder with records.jsonl and queries.jsonl, ` +
      'or identity/pairs.jsonl, or pages/expected.jsonl, or attribution/texts.jsonl.',
  );
}

function readDataset(folder: string, name: string): Dataset {
  const recordsPath = join(folder, 'records.jsonl');
  const records = readRows<WebRecord>(recordsPath, { name: TEXT, url: TEXT, text: TEXT });
  const urls = new Set<string>();
  for (const { url } of records) {
    if (urls.has(url))
      throw new InputError(`${recordsPath}: two records have the URL ${url}, which must identify one.`);
    urls.add(url);
  }
  const known: Rule = [
    "a list of the records' URLs",
    (value) => Array.isArray(value) && value.every((url) => urls.has(url)),
  ];
  const queries = readRows<Query>(join(folder, 'queries.jsonl'), {
    kind: TEXT,
    objective: TEXT,
    entity_type: TEXT,
    match_conditions: CONDITIONS,
    gold: known,
    undecided: optional(TEXTS),
    met: optional(forEachCondition(known)),
    wordings: optional(forEachCondition(TEXTS)),
  });
  return {
    name,
    records: records.map(({ name, url, text }) => ({ name, url, text })),
    queries: queries.map((query, index) => ({
      ...query,
      number: index + 1,
      gold: [...new Set(query.gold)],
      undecided: query.undecided ?? [],
    })),
  };
}

function readPairs(folder: string): Pair[] {
  const path = join(folder, 'pairs.jsonl');
  if (!existsSync(path)) return [];
  const same: Rule = ['true or false', (value) => typeof value === 'boolean'];
  return readRows<Pair>(path, { kind: TEXT, same, a: MENTION, b: MENTION });
}

function readPages(folder: string): SavedPage[] {
  const path = join(folder, 'expected.jsonl');
  if (!existsSync(path)) return [];
  const file: Rule = ['the name of a file beside it', (value) => isText(value) && existsSync(join(folder, `${value}`))];
  const pages = readRows<SavedPage>(path, { file, url: TEXT, with: TEXTS, without: TEXTS });
  return pages.map((page) => ({ ...page, path: join(folder, page.file) }));
}

function readTexts(folder: string): AttributionText[] {
  const path = join(folder, 'texts.jsonl');
  if (!existsSync(path)) return [];
  const isCase = (item: Row) => hasTexts(item, 'entity', 'sentence') && /^(?:own|other)$/.test(`${item.about}`);
  const cases: Rule = [
    'a list of {entity, sentence, about: "own" or "other"}',
    (value) => Array.isArray(value) && value.every(isCase),
  ];
  return readRows<AttributionText>(path, { text: TEXT, cases });
}

function readRows<T>(path: string, rules: Record<string, Rule>): T[] {
  if (!existsSync(path)) throw new InputError(`${path} is missing.`);
  const lines = new TextDecoder().decode(readFileSync(path)).split('\n');
  const rows = lines.flatMap((line, index) =>
    line.trim() ? [readRow(line, `${path}, line ${index + 1}`, rules)] : [],
  );
  if (rows.length === 0) throw new InputError(`${path} is empty.`);
  return rows as T[];
}

function readRow(line: string, place: string, rules: Record<string, Rule>): unknown {
  let row: Row | null;
  try {
    row = JSON.parse(line);
  } catch (error) {
    throw new InputError(`${place} is not JSON: ${messageOf(error)}`);
  }
  for (const [key, [wanted, holds]] of Object.entries(rules)) {
    if (!holds(row?.[key], row ?? {})) throw new InputError(`${place}: "${key}" must be ${wanted}.`);
  }
  return row;
}
