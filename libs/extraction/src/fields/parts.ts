import type { Passage } from '#documents';

export interface PartSize {
  chars: number;
  passages: number;
}

/** Runs of passages within `size`, each ended where a record is least likely to be cut in two. */
export function intoParts(passages: Passage[], text: string, size: PartSize): Passage[][] {
  const parts: Passage[][] = [];
  for (let start = 0; start < passages.length;) {
    let end = start + 1;
    for (let chars = passages[start]?.text.length ?? 0; end < passages.length && end - start < size.passages; end++) {
      chars += passages[end]?.text.length ?? 0;
      if (chars > size.chars) break;
    }
    const cut = end < passages.length ? bestCut(passages, text, Math.ceil((start + end) / 2), end) : end;
    parts.push(passages.slice(start, cut));
    start = cut;
  }
  return parts;
}

function bestCut(passages: Passage[], text: string, earliest: number, latest: number): number {
  let best = { cut: latest, rank: -1 };
  for (let cut = earliest; cut <= latest; cut++) {
    const [before, after] = [passages[cut - 1], passages[cut]];
    const rank = before && after ? rankOfCut(text.slice(before.end, after.start), after) : 0;
    if (rank >= best.rank) best = { cut, rank };
  }
  return best.cut;
}

/** Before a heading is best, the higher the better; then at a blank line; then at the end of a line. */
function rankOfCut(gap: string, after: Passage): number {
  const level = /^#{1,6}(?= )/.exec(after.text)?.[0].length;
  return level ? 9 - level : Math.min(gap.split('\n').length - 1, 2);
}
