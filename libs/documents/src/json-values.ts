import { printParseErrorCode, visit } from 'jsonc-parser';
import { clip, type Json, type JsonObject, LIMITS } from '#contract';
import { type FileReport, positionAt, type UnreadableFileError } from './file-report.js';
import { PackedList } from './packed-list.js';

export interface TopValue {
  value: Json;
  line: number;
}

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'Put names and text in straight double quotes',
  PropertyNameExpected: 'Add a field name in double quotes, or a closing }',
  ValueExpected: 'Add the missing value',
  ColonExpected: 'Add a colon after the field name',
  CommaExpected: 'Add the missing comma or closing bracket',
  UnexpectedEndOfString: 'Close the quotes, and write a line break inside them as \\n',
  InvalidCharacter: 'Write a tab inside quotes as \\t',
  InvalidEscapeCharacter: 'Write a backslash as \\\\',
};

/**
 * Every top-level value of the text, so JSON and JSON Lines need not be told apart. Comments and trailing commas
 * are accepted, and a number too long for a double becomes a string of its digits.
 */
export function parseJsonValues(source: string, report: FileReport): Iterable<TopValue> {
  const text = withoutNonFinite(withoutFence(source));
  const values = new PackedList<TopValue>();
  let next: Cursor | null = { offset: 0, line: 1 };
  while (next) {
    next = parseValue(text, next, report, (value) => values.push(value));
    if (values.length > LIMITS.documentsPerUpload) throw tooManyRecords(report);
  }
  return values;
}

export function tooManyRecords(report: FileReport): UnreadableFileError {
  const limit = LIMITS.documentsPerUpload.toLocaleString('en');
  return report.refusal(`it holds more than ${limit} records. Split it into several files.`);
}

interface Cursor {
  offset: number;
  line: number;
}

/** Emits the value at `from`, and returns where the next one starts. */
function parseValue(whole: string, from: Cursor, report: FileReport, emit: (value: TopValue) => void): Cursor | null {
  const text = whole.slice(from.offset);
  const open: (Json[] | JsonObject)[] = [];
  let key = '';
  let firstLine = from.line;
  let next: Cursor | null = null;

  const add = (value: Json, line: number) => {
    const parent = open.at(-1);
    if (!parent) emit({ value, line: (firstLine = from.line + line) });
    else if (Array.isArray(parent)) {
      parent.push(value);
      // Refusing now spares the memory that millions of tiny records would take.
      if (typeof value === 'object' && value && parent.length > LIMITS.documentsPerUpload) throw tooManyRecords(report);
    } else {
      if (key in parent)
        report.warn('a field name is repeated, and only its last value was kept.', `line ${from.line + line}`);
      parent[key] = value;
    }
  };
  const enter = (container: Json[] | JsonObject, line: number) => {
    add(container, line);
    if (open.push(container) <= LIMITS.jsonDepth) return;
    throw report.refusal(
      `nested more than ${LIMITS.jsonDepth} levels deep. Flatten the data.`,
      `line ${from.line + line}`,
    );
  };

  visit(
    text,
    {
      // With no prototype, "__proto__" and "constructor" are fields like any other.
      onObjectBegin: (_offset, _length, line) => enter(Object.create(null) as JsonObject, line),
      onArrayBegin: (_offset, _length, line) => enter([], line),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (name) => (key = report.storable(name)),
      onLiteralValue: (value: Json, offset, length, line) => {
        const losesDigits = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
        if (losesDigits) add(text.slice(offset, offset + length), line);
        else add(typeof value === 'string' ? report.storable(value) : value, line);
      },
      onError: (code, offset, _length, line) => {
        const cause = printParseErrorCode(code);
        if (cause !== 'EndOfFileExpected') {
          throw syntaxError(whole, from.offset + offset, { fix: CAUSES[cause], firstLine }, report);
        }
        next = { offset: from.offset + offset + (text[offset] === ',' ? 1 : 0), line: from.line + line };
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return next;
}

function syntaxError(
  text: string,
  offset: number,
  { fix = 'Correct it', firstLine }: { fix: string | undefined; firstLine: number },
  report: FileReport,
): UnreadableFileError {
  const { line, column } = positionAt(text, offset);
  const found = clip(text.slice(offset), 30).split('\n', 1)[0];
  const within = firstLine > 1 && firstLine < line ? `, in the record that starts on line ${firstLine}` : '';
  const message = found
    ? `not valid JSON at \`${found}\`${within}. ${fix}.`
    : `the JSON stops short${within}. Close its brackets, or export the file again.`;
  return report.refusal(message, `line ${line}, column ${column}`);
}

/** Data copied from a chat or a README keeps its code fence. The lines stay, so that line numbers hold. */
export function withoutFence(text: string): string {
  return text.trimStart().startsWith('```') ? text.replace(/^```\w*[ \t]*$/gm, '') : text;
}

/** Python writes a missing number as NaN and an endless one as Infinity, and neither is JSON. */
function withoutNonFinite(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  let inString = false;
  return text.replace(/\\.|["\n]|\bNaN\b|-?\bInfinity\b/g, (token) => {
    if (token === '"') inString = !inString;
    if (token === '\n') inString = false;
    if (inString) return token;
    if (token.endsWith('Infinity')) return `"${token}"`;
    return token === 'NaN' ? 'null' : token;
  });
}
