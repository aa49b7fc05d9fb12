import { LRUCache } from 'lru-cache';

const RECENT_CHARS = 100_000;
const CHARS_AN_ENTRY = 100;

/** For a pure reader of text that is asked about the same text several times running. Callers must not edit its results. */
export function remembering<Result extends object>(read: (text: string) => Result): (text: string) => Result {
  const recent = new LRUCache<string, Result>({
    maxSize: RECENT_CHARS,
    sizeCalculation: (_result, text) => CHARS_AN_ENTRY + text.length,
    memoMethod: (text) => read(text),
  });
  return (text) => recent.memo(text);
}
