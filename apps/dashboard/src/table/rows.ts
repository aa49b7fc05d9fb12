import type { Candidate, MatchStatus, Verdict } from '#contract';
import { valueText } from '../text/format.js';
import { fieldOf } from './columns.js';

export const VERDICT_ORDER: Verdict[] = ['met', 'not_met', 'unknown'];
const STATUS_ORDER: MatchStatus[] = ['matched', 'generated', 'unmatched', 'discarded'];

export type Tab = 'matched' | 'unmatched' | 'all';

export interface View {
  tab: Tab;
  search: string;
  verdict?: { field: string; verdict: Verdict };
  /** With no field, by name. */
  sort?: { field?: string; descending: boolean };
}

const collator = new Intl.Collator(undefined, { numeric: true });

// A candidate is replaced and never changed, so its text is worked out once.
const searchTexts = new WeakMap<Candidate, string>();

/** While a run is active, those still being judged follow the matches, so the table shows the work going on. */
export function rowsOf(candidates: Candidate[], { tab, search, verdict, sort }: View, isActive: boolean): Candidate[] {
  const having = (status: MatchStatus) => candidates.filter(({ match_status }) => match_status === status);
  const statuses: MatchStatus[] =
    tab === 'all' ? STATUS_ORDER : tab === 'matched' && isActive ? [tab, 'generated'] : [tab];
  const words = fold(search).split(/\s+/).filter(Boolean);
  const rows = statuses
    .flatMap(having)
    .filter((row) => words.every((word) => searchTextOf(row).includes(word)))
    .filter((row) => !verdict || verdictOf(row, verdict.field) === verdict.verdict);
  return sort ? sorted(rows, sort) : rows;
}

function verdictOf(row: Candidate, name: string): Verdict | undefined {
  const field = fieldOf(row, name);
  return field?.type === 'match_condition' ? field.verdict : undefined;
}

/** Empty cells come last in either direction. */
function sorted(rows: Candidate[], { field, descending }: NonNullable<View['sort']>): Candidate[] {
  const keyed = rows.map((row) => ({ row, key: field === undefined ? row.name : sortKey(row, field) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === '' || b === '') return Number(a === '') - Number(b === '');
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
    return descending ? -order : order;
  });
  return keyed.map(({ row }) => row);
}

function sortKey(row: Candidate, name: string): string | number {
  const field = fieldOf(row, name);
  if (field?.type === 'match_condition')
    return `${VERDICT_ORDER.indexOf(field.verdict)} ${valueText(field.value).replace(/(?<=\d),(?=\d{3})/g, '')}`;
  return typeof field?.value === 'number' ? field.value : valueText(field?.value);
}

function searchTextOf(row: Candidate): string {
  let text = searchTexts.get(row);
  if (text === undefined) {
    const values = Object.values(row.output ?? {}).flatMap(({ value }) => [
      valueText(value),
      typeof value === 'number' ? value : '',
    ]);
    text = fold([row.name, row.url, row.description, ...values].join('\n'));
    searchTexts.set(row, text);
  }
  return text;
}

function fold(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
