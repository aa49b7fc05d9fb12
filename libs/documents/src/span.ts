/** Text on one line, and the links in it. */
export interface Span {
  text: string;
  anchors: Anchor[];
}

export interface Anchor {
  url: string;
  text: string;
  /** The offset in its span. */
  start: number;
}

export function plain(text: string): Span {
  return { text, anchors: [] };
}

/** Joins spans, keeping each link on its words. `separator` may depend on the span before it. */
export function joinSpans(spans: Span[], separator: string | ((before: Span) => string) = ''): Span {
  const joined = plain('');
  let before: Span | undefined;
  for (const span of spans) {
    if (before) joined.text += typeof separator === 'string' ? separator : separator(before);
    for (const anchor of span.anchors) joined.anchors.push({ ...anchor, start: anchor.start + joined.text.length });
    joined.text += span.text;
    before = span;
  }
  return joined;
}

/** Several lines as one, with a dash where no punctuation keeps them apart. */
export function runTogether(spans: Span[]): Span {
  return joinSpans(spans, ({ text }) => (/[.!?:;,。]/.test(text.slice(-1)) ? ' ' : ' — '));
}

export function rowOf(cells: Span[]): Span {
  // A bar inside a cell would shift the columns after it.
  const safe = cells.map((cell) => ({ ...cell, text: cell.text.replaceAll('|', '¦') }));
  return joinSpans([plain('| '), joinSpans(safe, ' | '), plain(' |')]);
}
