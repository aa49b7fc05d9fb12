import { RE2JS } from 're2js';
import { LIMITS } from '#contract';

/** `\p{L}` is one instruction, but hundreds of ranges to build. */
const UNICODE_CLASS_SIZE = 100;

export interface Pattern {
  /** Instructions in the compiled program. Compiling and matching both take time in proportion to it. */
  size: number;
  test(text: string): boolean;
  toString(): string;
}

/**
 * A matcher that takes linear time whatever the pattern. Throws if the pattern needs backtracking.
 * RE2 has no lookahead, but Zod and Pydantic emit it right after `^`, where it is just one more anchored test.
 */
export function compilePattern(source: string): Pattern {
  if (source.length > LIMITS.patternChars) throw new Error(`it is longer than ${LIMITS.patternChars} characters`);
  const parts = splitLookaheads(source).map(({ text, wanted }) => ({
    program: RE2JS.compile(RE2JS.translateRegExp(text), RE2JS.LOOKBEHINDS),
    wanted,
  }));
  const classes = source.match(/\\p/gi)?.length ?? 0;
  return {
    size: parts.reduce((size, { program }) => size + program.programSize(), classes * UNICODE_CLASS_SIZE),
    test: (text) => parts.every(({ program, wanted }) => program.test(text) === wanted),
    // Ajv tells patterns apart by this text.
    toString: () => source,
  };
}

function splitLookaheads(source: string): { text: string; wanted: boolean }[] {
  const marks = topLevelMarks(source);
  if (marks.some((index) => source[index] === '|')) return [{ text: source, wanted: true }];
  const parts = [];
  let rest = source;
  for (const end of marks) {
    if (!/^\^\(\?[=!]/.test(rest)) break;
    const start = source.length - rest.length + '^(?='.length;
    parts.push({ text: `^(?:${source.slice(start, end)})`, wanted: rest[3] === '=' });
    rest = `^${source.slice(end + 1)}`;
  }
  return [...parts, { text: rest, wanted: true }];
}

/** Where outermost groups close and outermost alternatives divide. */
function topLevelMarks(source: string): number[] {
  const marks = [];
  let depth = 0;
  let inClass = false;
  for (let index = 0; index < source.length; index++) {
    const char = source[index];
    if (char === '\\') index++;
    else if (inClass) inClass = char !== ']';
    else if (char === '[') inClass = true;
    else if (char === '(') depth++;
    else if (char === ')' ? --depth === 0 : char === '|' && depth === 0) marks.push(index);
  }
  return marks;
}
