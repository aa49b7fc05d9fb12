import type { Span } from '../span.js';

/** Words that stand together on one baseline. Coordinates are in points from the top left of the page as shown. */
export interface Fragment extends Span {
  left: number;
  right: number;
  y: number;
  size: number;
}

/** A piece of text as the file draws it. */
export type Run = Omit<Fragment, 'anchors'>;

export interface LinkArea {
  url: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** In font sizes: a wider gap is a space, or parts two cells or columns. */
const SPACE = 0.15;
const GUTTER = 0.95;
const MARKER = /^(?:[•◦▪‣●■*–-]|\d{1,3}(?:\.\d{1,3}){0,4}[.)]?)$/;

/** Joins runs in the order in which they were drawn. */
export function toFragments(runs: Run[]): Fragment[] {
  const fragments: Fragment[] = [];
  let isSpaced = false;
  for (const run of runs) {
    const text = run.text.trim();
    const last = fragments.at(-1);
    if (text && last && adjoins(last, run)) {
      const hasGap = isSpaced || run.text.startsWith(' ') || run.left - last.right > SPACE * run.size;
      if (text.length > last.text.length) Object.assign(last, { size: run.size, y: run.y });
      last.text += hasGap ? ` ${text}` : text;
      last.right = Math.max(last.right, run.right);
    } else if (text) {
      fragments.push({ ...run, text, anchors: [] });
    }
    isSpaced = run.text.endsWith(' ');
  }
  return fragments;
}

function adjoins(last: Fragment, run: Run): boolean {
  const size = Math.max(last.size, run.size);
  const gap = (run.left - last.right) / size;
  const isBullet = last.text.length < 20 && MARKER.test(last.text) && !/^\d+$/.test(last.text);
  return Math.abs(last.y - run.y) < size / 2 && gap > -1 && gap < (isBullet ? 3 : GUTTER);
}

/** Puts a link on the words under its area, judging their place by their share of the width. False if there are none. */
export function placeLink(fragments: Fragment[], area: LinkArea): boolean {
  const fragment = fragments.find(({ left, right, y, size }) => {
    const middle = y - size / 3;
    return middle >= area.top && middle <= area.bottom && left < area.right && right > area.left;
  });
  if (!fragment) return false;
  const { text, left, right } = fragment;
  const offsetOf = (x: number) => ((x - left) / (right - left)) * text.length;
  const words = [...text.slice(0, 1_000).matchAll(/\S+/g)].filter(({ index, 0: word }) => {
    const middle = index + word.length / 2;
    return middle >= offsetOf(area.left) && middle <= offsetOf(area.right);
  });
  fragment.anchors.push({ url: area.url, text: words.map(([word]) => word).join(' '), start: words[0]?.index ?? 0 });
  return true;
}
