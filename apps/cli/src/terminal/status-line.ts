import { screenOf } from './screen.js';
import { plain, truncated, wrapped } from './text.js';

// The last line of a terminal's stderr, redrawn in place. While it shows, all else is written through `print` and `say`.

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;
const ERASE = '\r\x1b[K';
/** The spinner, and the "^C" that a terminal echoes. A line that wrapped could not be erased. */
const MARGIN = 5;

let timer: NodeJS.Timeout | undefined;
let isDrawn = false;

export function showStatus(describe: () => string): void {
  hideStatus();
  let frame = 0;
  const draw = () => {
    const screen = screenOf(process.stderr);
    if (!screen) return;
    const spinner = screen.paint('cyan', SPINNER.charAt(frame++ % SPINNER.length));
    process.stderr.write(`${ERASE}${spinner} ${truncated(plain(describe()), screen.width - MARGIN)}`);
    isDrawn = true;
  };
  draw();
  timer = setInterval(draw, FRAME_MS).unref();
}

export function hideStatus(): void {
  clearInterval(timer);
  erase();
}

/** Part of the result, on stdout. */
export function print(text: string): void {
  erase();
  console.log(text);
}

/** Words about the work, on stderr. A line too long for the terminal goes on under its own label or bullet. */
export function say(...lines: string[]): void {
  erase();
  const width = screenOf(process.stderr)?.width ?? Infinity;
  for (const line of lines) {
    const label = /^(?:\w+: {2,}| *- )/.exec(line)?.[0] ?? '';
    const rest = wrapped(plain(line.slice(label.length)), width - label.length);
    console.error(label + rest.join(`\n${' '.repeat(label.length)}`));
  }
}

function erase(): void {
  if (isDrawn) process.stderr.write(ERASE);
  isDrawn = false;
}
