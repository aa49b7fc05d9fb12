import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { PackedList, type Passage, threadPool } from '#documents';
import type { Indexed } from './indexing.worker.js';
import type { WordIndex } from './word-index.js';

const PASSAGES_A_TURN = 10_000;

/** An idle thread does not keep the process alive, so the pool needs no closing. */
let pool: Piscina | undefined;

/** Splits and indexes a text without holding up the event loop. */
export async function indexInThread(text: string): Promise<{ passages: Passage[]; words: WordIndex }> {
  pool ??= threadPool(import.meta.url, { maxThreads: 1, idleTimeout: 5_000 });
  const { outlines, words } = (await pool.run(text)) as Indexed;

  const passages: Passage[] = [];
  for (const { kind, start, end, lead, headings = passages.at(-1)?.headings ?? [] } of new PackedList(outlines)) {
    if (passages.push({ kind, start, end, text: text.slice(start, end), headings, lead }) % PASSAGES_A_TURN === 0)
      await setImmediate();
  }
  return { passages, words };
}
