import { Readable } from 'node:stream';
import { type Options, stringify } from 'csv-stringify/sync';
import { guardFormula } from '#documents';
import type { Cell } from './columns.js';

const OPTIONS: Options = {
  cast: { string: guardFormula, boolean: String },
  // Some programs split at these as well as at commas, and what followed could then start a formula.
  quoted_match: /[;\t]/,
};

export function writeCsv(rows: AsyncIterable<Cell[]>): Readable {
  return Readable.from(lines(rows), { objectMode: false });
}

async function* lines(rows: AsyncIterable<Cell[]>): AsyncGenerator<string> {
  // Without the mark, Excel reads the file in the system's code page.
  yield '\ufeff';
  for await (const row of rows) yield stringify([row], OPTIONS);
}
