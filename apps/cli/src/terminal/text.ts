const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** Text from documents must not move the cursor or change the terminal. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069\s]+/gu, ' ').trim();
}

/** The same for text whose lines and tabs mean something. */
export function plainLines(text: string): string {
  return text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, ' ');
}

/** JSON lets DEL and the C1 controls stand bare, and some terminals obey them. Escaped, they parse the same. */
export function plainJson(json: string): string {
  return json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

export function asJson(value: unknown): string {
  return plainJson(JSON.stringify(value, null, 2));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** In columns of a terminal, where an accent takes none and an ideograph or emoji two. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return glyphsOf(text).reduce((width, glyph) => width + glyphWidth(glyph), 0);
}

export function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

export function truncated(text: string, width: number): string {
  return widthOf(text) <= width ? text : `${cut(text, width - 1)[0] ?? ''}…`;
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(...(widthOf(word) <= width ? [word] : cut(word, width)));
  }
  return lines;
}

function cut(text: string, width: number): string[] {
  const pieces: string[] = [];
  let [piece, used] = ['', 0];
  for (const glyph of glyphsOf(text)) {
    if (used > 0 && used + glyphWidth(glyph) > width) {
      pieces.push(piece);
      [piece, used] = ['', 0];
    }
    piece += glyph;
    used += glyphWidth(glyph);
  }
  return [...pieces, piece];
}

let segmenter: Intl.Segmenter | undefined;

function glyphsOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function glyphWidth(glyph: string): number {
  return WIDE.test(glyph) ? 2 : 1;
}
