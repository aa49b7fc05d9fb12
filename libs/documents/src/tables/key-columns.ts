import { clip, type TableOptions } from '#contract';
import { FIRST_NAME_KEYS, LAST_NAME_KEYS, nameFromUrl, plainKey } from '../record-fields.js';
import { oneLine } from '../record-text.js';
import { addressOf, isAddress } from './addresses.js';
import { isNumeric, isSameLabel } from './header.js';
import { nameRank, plainLabel, urlRank } from './labels.js';
import { type Cell, cellAt, columnOfLetters, firstRows, type Row } from './sheet.js';
import type { Column, Table } from './table.js';

const LISTED_COLUMNS = 20;

/** The columns that say which entity a row is about. */
export interface KeyColumns {
  /** One, or a first and a last name, or none if there are only addresses. */
  name: Column[];
  url: Column | undefined;
  /** Why `name` is no more than a guess, with the columns seen. */
  doubt?: string;
}

export function findKeyColumns(table: Table, { name_column, url_column }: TableOptions): KeyColumns {
  const name = name_column === undefined ? undefined : askedFor(table, 'name_column', name_column);
  const url = url_column === undefined ? urlColumn(table) : askedFor(table, 'url_column', url_column);
  if (name) return { name: name === url ? [] : [name], url };
  const others = table.columns.filter((column) => column !== url);
  return { url, ...(byLabel(table, others) ?? byContent(table, others, url)) };
}

/** `url` is null if the row has no address, and `written` is what stands in its place. */
export function keysOf(row: Row, columns: KeyColumns): { name: string; url: string | null; written: string } {
  const names = columns.name.flatMap(({ index }) => cellAt(row, index) ?? []);
  const cell = cellAt(row, columns.url?.index);
  return {
    name: oneLine(names.map(({ text }) => text).join(' ')),
    url: addressOf(cell) ?? addressOf({ column: 0, text: names[0]?.link ?? '' }),
    written: cell?.text ?? '',
  };
}

export function listed(columns: Pick<Column, 'label'>[]): string {
  const labels = columns.slice(0, LISTED_COLUMNS).map(({ label }) => `"${clip(label, 60)}"`);
  return labels.join(', ') + (columns.length > labels.length ? ` and ${columns.length - labels.length} more` : '');
}

function askedFor({ columns, sheet }: Table, option: string, asked: string): Column {
  const letters = /^(?:column )?([a-z]{1,2})$/i.exec(asked.trim())?.[1];
  const position = letters ? columnOfLetters(letters) : Number(asked) - 1;
  const column =
    columns.find(({ label }) => label === asked) ??
    columns.find(({ label }) => isSameLabel(label, asked)) ??
    columns.find(({ index }) => index === position);
  if (column) return column;
  throw sheet.report.refusal(
    `no column is called "${clip(asked, 60)}". Give ${option} one of ${listed(columns)}, or a number from 1.`,
  );
}

function urlColumn(table: Table): Column | undefined {
  const labelled = ranked(table.columns, urlRank);
  if (labelled.length > 0) {
    const [first = labelled[0], ...others] = labelled.filter((column) => column.sample.some(addressOf));
    if (first && others.length > 0) tell(table, `URLs were read from ${listed([first])}`, others, 'url_column');
    return first;
  }

  const found = table.columns.filter((column) => {
    const isLinked = ({ text, link }: Cell) =>
      isAddress(text) || (link !== undefined && /^(?:web|link|visit)/i.test(text));
    return nameRank(plainLabel(column.label)) < 0 && mostly(column, isLinked);
  });
  if (found.length > 1) tell(table, 'no URLs were read, since several columns hold them', found, 'url_column');
  else if (found.length > 0 && table.hasHeader) tell(table, `URLs were read from ${listed(found)}`, [], 'url_column');
  return found.length === 1 ? found[0] : undefined;
}

function byLabel(table: Table, columns: Column[]): Omit<KeyColumns, 'url'> | undefined {
  const rankOf = ({ label }: Column) => nameRank(plainLabel(label));
  const all = ranked(columns, nameRank);
  const filled = all.filter((column) => column.sample.length > 0);
  const [best, ...others] = filled.length > 0 ? filled : all;
  const person = [FIRST_NAME_KEYS, LAST_NAME_KEYS].flatMap(
    (labels) => columns.find(({ label }) => labels.includes(plainLabel(label))) ?? [],
  );
  const isPerson = person.length === 2 && (!best || rankOf(best) > nameRank('fullname'));
  if (!isPerson && !best) return undefined;

  const name = isPerson || !best ? person : [best];
  const equals = isPerson || !best ? [] : others.filter((other) => rankOf(other) === rankOf(best));
  if (equals.length > 0) return { name, doubt: `any of ${listed([...name, ...equals])} could hold the names` };
  const rivals = filled.filter((column) => !name.includes(column) && rankOf(column) < nameRank('legalname'));
  if (rivals.length > 0) tell(table, `names were read from ${listed(name)}`, rivals, 'name_column');
  return { name };
}

function byContent(table: Table, columns: Column[], url: Column | undefined): Omit<KeyColumns, 'url'> {
  const texts = columns.filter((column) =>
    mostly(column, ({ text }) => !isNumeric(text) && !isAddress(text) && !/^\S+@\S+$/.test(text)),
  );
  if (url && texts.length === 0) return { name: [] };

  const [sure] = [
    texts.filter((column) => url && spellsAddresses(table, column, url)),
    texts.filter(({ label }) => /(?<!user|file|contact|owner)name$/.test(plainLabel(label))),
    // Beside a labelled column of addresses, the only text may be a note on each.
    url && table.hasHeader ? [] : texts,
    table.columns.length === 1 ? columns : [],
    url && !table.hasHeader ? texts.slice(0, 1) : [],
  ].filter(({ length }) => length === 1);
  if (!sure) {
    const doubt = `it is not clear which of ${listed(table.columns.map(withExample))} holds the names`;
    return { name: (texts.length > 0 ? texts : columns).slice(0, 1), doubt };
  }
  const others = texts.filter((column) => !sure.includes(column));
  if (table.hasHeader || others.length > 0) tell(table, `names were read from ${listed(sure)}`, others, 'name_column');
  return { name: sure };
}

function spellsAddresses({ rows }: Table, column: Column, url: Column): boolean {
  const sample = firstRows(rows);
  const spelling = sample.filter((row) => {
    const start = plainKey(cellAt(row, column.index)?.text.normalize('NFD') ?? '').slice(0, 4);
    return start.length > 2 && plainKey(nameFromUrl(addressOf(cellAt(row, url.index)) ?? '')).includes(start);
  });
  return spelling.length >= sample.length / 2;
}

function withExample(column: Column): Pick<Column, 'label'> {
  return column.hasHeader ? column : { label: `${column.label} (${column.sample[0]?.text ?? ''})` };
}

function ranked(columns: Column[], rank: (label: string) => number): Column[] {
  const rankOf = ({ label }: Column) => rank(plainLabel(label));
  return columns.filter((column) => rankOf(column) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
}

function mostly({ sample }: Column, test: (cell: Cell) => boolean): boolean {
  return sample.filter(test).length > sample.length / 2;
}

function tell({ sheet }: Table, choice: string, others: Column[], option: string): void {
  const rest = others.length > 0 ? `To use ${others.length > 1 ? 'one of ' : ''}${listed(others)}` : 'To use another';
  sheet.report.warn(`${choice}. ${rest}, give ${option}.`);
}
