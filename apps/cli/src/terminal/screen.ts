import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'green' | 'yellow' | 'cyan';

export interface Screen {
  width: number;
  paint: (style: Style, text: string) => string;
}

/** Null for a pipe, a file, or a terminal that knows no escape codes. */
export function screenOf(stream: { isTTY?: boolean; columns?: number }, env = process.env): Screen | null {
  if (!stream.isTTY || env.TERM === 'dumb') return null;
  return {
    // A terminal that was never given a size reports 0.
    width: stream.columns && stream.columns > 0 ? stream.columns : 80,
    paint: (style, text) => (env.NO_COLOR || !text ? text : styleText(style, text, { validateStream: false })),
  };
}
