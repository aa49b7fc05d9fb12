import type { Candidate } from '#contract';
import type { Screen, Style } from '../terminal/screen.js';
import { padded, plain, truncated, widthOf, wrapped } from '../terminal/text.js';
import { type ShownField, shownFields } from './match-text.js';

const INDENT = ' '.repeat(5);
const CONFIDENCE_WIDTH = 'CONFIDENCE  '.length;
const WIDEST_FIELD = 28;
const LEAST_EVIDENCE = 32;

/** The form for a terminal. Its columns depend only on the run's fields, so each match is printed as it arrives. */
export function matchAsRows(match: Candidate, number: number, screen: Screen): string {
  const { width, paint } = screen;
  const findings = shownFields(match);
  const longest = Math.max('MATCH'.length, ...findings.map(({ field }) => widthOf(field) + 2));
  const fieldWidth = Math.min(longest, WIDEST_FIELD, width - INDENT.length - CONFIDENCE_WIDTH) + 2;
  const evidenceAt = INDENT.length + fieldWidth + CONFIDENCE_WIDTH;
  const isStacked = width - evidenceAt < LEAST_EVIDENCE;
  const margin = ' '.repeat(isStacked ? INDENT.length + 2 : evidenceAt);

  const rows = findings.flatMap((finding) => {
    const mark = finding.value === null ? paint('green', '✓') : paint('cyan', '+');
    const confidence = finding.confidence ?? '';
    const start = `${INDENT}${mark} ${padded(truncated(finding.field, fieldWidth - 4), fieldWidth - 2)}${paint(confidence === 'low' ? 'yellow' : 'dim', confidence)}`;
    const evidence = evidenceOf(finding, { width: width - margin.length, paint });
    const beside = isStacked ? '' : ' '.repeat(CONFIDENCE_WIDTH - confidence.length) + (evidence.shift() ?? '');
    return [start + beside, ...evidence.map((line) => margin + line)];
  });
  const headings = `${'#'.padStart(3)}  ${'MATCH'.padEnd(fieldWidth)}CONFIDENCE${isStacked ? '' : '  EVIDENCE'}`;
  return [
    ...(number === 1 ? [paint('dim', truncated(headings, width)), paint('dim', '─'.repeat(width))] : []),
    ...titleOf(match, number, screen),
    ...rows,
    '',
  ].join('\n');
}

function titleOf(match: Candidate, number: number, { width, paint }: Screen): string[] {
  const [name, url, room] = [plain(match.name), plain(match.url), width - INDENT.length];
  const lines =
    widthOf(`${name}  ${url}`) <= room
      ? [`${paint('bold', name)}  ${paint('cyan', url)}`]
      : [
          ...wrapped(name, room).map((line) => paint('bold', line)),
          ...wrapped(url, room).map((line) => paint('cyan', line)),
        ];
  return lines.map((line, index) => (index === 0 ? String(number).padStart(3).padEnd(INDENT.length) : INDENT) + line);
}

function evidenceOf({ value, quotes, reasoning }: ShownField, { width, paint }: Screen): string[] {
  const lines = (text: string | null, style?: Style) =>
    text ? wrapped(text, width).map((line) => (style ? paint(style, line) : line)) : [];
  return [
    ...lines(value, 'bold'),
    ...quotes.flatMap(({ text, source }) => [...lines(text), ...lines(source, 'dim')]),
    ...(quotes.length === 0 ? lines(reasoning, 'dim') : []),
  ];
}
