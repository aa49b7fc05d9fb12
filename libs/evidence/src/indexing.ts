import { setImmediate } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { PackedList, type Passage } from '#documents';
import type { Indexed } from './indexing.worker.js';
import type { WordIndex } from './word-index.js';

/** A thread can only run compiled code, even where this module was loaded from its source. */
const WORKER = import.meta.url.replace(/(?:dist\/)?(libs\/evidence\/src\/indexing)\.[jt]s$/, 'dist/$1.worker.js');
const PASSAGES_A_TURN = 10_000;

/** An idle thread does not keep the process alive, so the pool needs no closing. */
let pool: Piscina | undefined;

/** Splits and indexes a text without holding up the event loop. */
export async function indexInThread(text: string): Promise<{ passages: Passage[]; words: WordIndex }> {
  // A thread that dies between texts harms none of them, but an unheard error would end the process.
  pool ??= new Piscina({ filename: WORKER, minThreads: 0, maxThreads: 1, idleTimeout: 5_000 }).on('error', () => null);
  const { outlines, words } = (await pool.run(text)) as Indexed;

  const passages: Passage[] = [];
  for (const { kind, start, end, lead, headings = passages.at(-1)?.headings ?? [] } of new PackedList(outlines)) {
    if (passages.push({ kind, start, end, text: text.slice(start, end), headings, lead }) % PASSAGES_A_TURN === 0)
      await setImmediate();
  }
  return { passages, words };
}
