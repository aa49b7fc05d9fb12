import { isAddress } from './addresses.js';
import { isKnownLabel } from './labels.js';
import { HEADER_ROWS, usualWidth } from './sheet.js';
import { NO_DELIMITER, splitRows } from './split-rows.js';

/** Of two that fit as well, the first wins, because a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_CHARS = 200_000;
const SAMPLE_LINES = 300;

interface Layout {
  delimiter: string;
  width: number;
}

/**
 * What separates the columns, if there are several. `isPlain` text is one entry a line unless a header, addresses or
 * tabs show otherwise. A `declared` delimiter is taken at its word.
 */
export function findLayout(text: string, { isPlain, declared }: { isPlain: boolean; declared?: string }): Layout {
  const sample = text.slice(0, SAMPLE_CHARS).replace(/\n+/g, '\n').split('\n', SAMPLE_LINES).join('\n');
  const trials = (declared ? [declared] : DELIMITERS).map((delimiter) => tryOut(sample, delimiter, isPlain));
  const [best] = trials.filter(({ score }) => declared ?? score > 0).sort((a, b) => b.score - a.score);
  return best ?? { delimiter: NO_DELIMITER, width: 1 };
}

function tryOut(sample: string, delimiter: string, isPlain: boolean): Layout & { score: number } {
  const rows: string[][] = [];
  splitRows(sample, { delimiter, width: 1 }, (fields) => rows.push(fields));
  const split = rows.filter((fields) => fields.length > 1);
  const width = Math.max(1, usualWidth(split.map(({ length }) => length)));
  const share = (test: (fields: string[]) => boolean) => split.filter(test).length / rows.length;

  const hasHeader = rows.slice(0, HEADER_ROWS).some((fields) => fields.length > 1 && fields.some(isLabel));
  const addresses = share((fields) => fields.some((field) => isAddress(field.trim())));
  const hasSingles = split.length < rows.length;
  // "Acme, Inc." among other names, unquoted.
  const isPunctuation = hasSingles && split.every((fields) => fields.slice(1).every((field) => field.startsWith(' ')));
  const isGrid = delimiter === '\t' || (!isPlain && !isPunctuation && split.length >= rows.length / 2);

  const isTable = split.length > 0 && (hasHeader || addresses >= 0.3 || isGrid);
  const score = Number(hasHeader) + addresses / 2 + share(({ length }) => length === width);
  return { delimiter, width, score: isTable ? score : 0 };
}

/** Split at the wrong sign, `name;` or `,name` would still pass for a label. */
function isLabel(field: string): boolean {
  return !/[\t;|,]/.test(field) && isKnownLabel(field.trim());
}
