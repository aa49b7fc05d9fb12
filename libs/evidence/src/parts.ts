import type { Passage } from '#documents';
import { SourceText } from './source-text.js';

/** A part is as much prose as one harvesting call reads. */
const PART_CHARS = 6_000;

export function partOf(passage: Passage): number {
  return Math.floor(passage.start / PART_CHARS);
}

export function passagesOfPart(source: SourceText, part: number): Passage[] {
  const [first = 0, last = 0] = [part, part + 1].map((number) => source.placeOf(number * PART_CHARS));
  return source.passages.slice(first, last + 1).filter((passage) => partOf(passage) === part);
}
