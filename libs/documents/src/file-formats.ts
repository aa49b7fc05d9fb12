export type FileFormat = 'json' | 'table' | 'text' | 'markdown' | 'html' | 'pdf';

// Apart from the readers, so that only their threads load the libraries behind them.
export const FILE_FORMATS = new Map<string, FileFormat>([
  ['.json', 'json'],
  ['.jsonl', 'json'],
  ['.ndjson', 'json'],
  ['.csv', 'table'],
  ['.tsv', 'table'],
  ['.xlsx', 'table'],
  ['.xlsm', 'table'],
  ['.txt', 'text'],
  ['.md', 'markdown'],
  ['.markdown', 'markdown'],
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.xhtml', 'html'],
  ['.pdf', 'pdf'],
]);

export function formatOf(filename: string): FileFormat | undefined {
  return FILE_FORMATS.get(filename.slice(filename.lastIndexOf('.')).trimEnd().toLowerCase());
}

export function isReadable(filename: string): boolean {
  return formatOf(filename) !== undefined;
}

/** Whether a document of this name is running text, which may be about any number of entities. */
export function isProse(filename: string): boolean {
  const format = formatOf(filename);
  return format !== undefined && format !== 'json' && format !== 'table';
}
