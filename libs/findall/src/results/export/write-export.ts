import { Readable } from 'node:stream';
import type { Candidate, ExportFormat } from '#contract';
import { type Cell, type Column, columnsOf, type ExportSchema, toCell } from './columns.js';
import { writeCsv } from './write-csv.js';
import { writeXlsx } from './write-xlsx.js';

export const EXPORT_TYPES: Record<ExportFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  jsonl: 'application/x-ndjson; charset=utf-8',
};

export interface ExportFile {
  format: ExportFormat;
  contentType: string;
  /** Asks for candidates only as fast as it is read, fails if they do, and lets go of them when destroyed. */
  body: Readable;
}

interface ExportRequest<Row extends Candidate> {
  format: ExportFormat;
  schema: ExportSchema;
  candidates: AsyncIterable<Row>;
  /** Columns before the usual ones. In JSON Lines, they are each line's first keys. */
  leading?: Column<Row>[];
}

export function writeExport<Row extends Candidate>(request: ExportRequest<Row>): ExportFile {
  const { format } = request;
  return { format, contentType: EXPORT_TYPES[format], body: bodyOf(request) };
}

function bodyOf<Row extends Candidate>({ format, schema, candidates, leading = [] }: ExportRequest<Row>): Readable {
  if (format === 'jsonl') return Readable.from(jsonLines(candidates, leading), { objectMode: false });
  const rows = tableRows(candidates, columnsOf(schema, leading));
  return format === 'csv' ? writeCsv(rows) : writeXlsx(rows);
}

async function* jsonLines<Row>(candidates: AsyncIterable<Row>, leading: Column<Row>[]): AsyncGenerator<string> {
  for await (const candidate of candidates) {
    const first = Object.fromEntries(leading.map(({ name, value }) => [name, value(candidate) ?? null]));
    yield `${JSON.stringify({ ...first, ...candidate })}\n`;
  }
}

async function* tableRows<Row>(candidates: AsyncIterable<Row>, columns: Column<Row>[]): AsyncGenerator<Cell[]> {
  yield columns.map(({ name }) => name);
  for await (const candidate of candidates) yield columns.map(({ value }) => toCell(value(candidate)));
}
