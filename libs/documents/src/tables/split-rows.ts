import { parse } from 'csv-parse/sync';

/** No text holds a NUL by now, so this leaves each line whole. */
export const NO_DELIMITER = '\0';

/** Gives each line's fields, with the number of its row. `width` is how many most rows have. */
export function splitRows(
  text: string,
  { delimiter, width }: { delimiter: string; width: number },
  onRow: (fields: string[], number: number) => void,
): void {
  // csv-parse builds an error, relaxed or not, for each row that is not as wide as the first, which may be a title.
  const ruler = `x${delimiter.repeat(width - 1)}\n`;
  parse(bytesOf(ruler, withSoundQuotes(text, delimiter)), {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    on_record: (fields, { records, empty_lines }) => {
      if (records > 1) onRow(fields, records + empty_lines - 1);
      return null;
    },
  });
}

/** Joining them as strings would make one more copy of the whole file. */
function bytesOf(head: string, rest: string): Buffer {
  const bytes = Buffer.alloc(Buffer.byteLength(head) + Buffer.byteLength(rest));
  bytes.write(rest, bytes.write(head));
  return bytes;
}

/** Even a relaxed parser lets a quote that is never closed swallow the rows after it, so such a quote is made text. */
function withSoundQuotes(text: string, delimiter: string): string {
  const sign = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const end = ` *(?=[${sign}\\n]|$)`;
  const sound = `("[^"]*(?:""[^"]*)*")${end}`;
  const unescapedInside = `"((?:(?!${sign} *")[^\\n]){1,2000}?)"${end}`;
  const unclosed = `("[^${sign}\\n]*)`;
  const quoted = new RegExp(`(?<=^|[${sign}\\n]) *(?:${sound}|${unescapedInside}|${unclosed})`, 'g');
  // `replace` would hold every match at once, and most need no change.
  let mended = '';
  let copied = 0;
  for (const { 0: field, 1: kept, 2: inside, 3: stray, index } of text.matchAll(quoted)) {
    if (kept === field) continue;
    mended += text.slice(copied, index);
    mended += kept ?? `"${(inside?.replaceAll('\\"', '"') ?? stray ?? '').replaceAll('"', '""')}"`;
    copied = index + field.length;
  }
  return mended + text.slice(copied);
}
