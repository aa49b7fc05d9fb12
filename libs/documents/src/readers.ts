import { availableParallelism } from 'node:os';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Piscina } from 'piscina';
import { clip, type EntityList, LIMITS, messageOf, type TableOptions } from '#contract';
import type { PostedDocument, ReadFile } from './document.js';
import { isProse } from './file-formats.js';
import { FileReport, UnreadableFileError } from './file-report.js';
import { PackedList } from './packed-list.js';
import type { Page, PageInput } from './page.js';
import type { ReadPosted } from './read-posted.js';
import type { Outcome, PackedFile } from './readers.worker.js';
import { isPlainValue } from './record-markup.js';
import { threadPool } from './thread-pool.js';

export interface ReaderLimits {
  threads: number;
  /** For one file, from when a thread is free for it. */
  deadlineMs: number;
  memoryMb: number;
  idleMs: number;
}

type Task = { bytes: Uint8Array; [field: string]: unknown } | { documents: PostedDocument[] };

const DEFAULTS: ReaderLimits = {
  threads: Math.max(2, Math.min(4, availableParallelism() - 1)),
  deadlineMs: LIMITS.readerSeconds * 1_000,
  memoryMb: LIMITS.readerHeapBytes / 2 ** 20,
  idleMs: 10_000,
};
const MEMORY_CHECK_MS = 100;
/** An idle thread collects no garbage, and a file leaves several times its size. Past this, the thread ends at once. */
const LARGE_BYTES = 8 * 2 ** 20;
const TOO_BIG = 'reading it takes too much memory. Split it into several files.';

/** Reads files in worker threads, so that no file can stall or crash the process. Threads start on demand. */
export class Readers {
  private readonly limits: ReaderLimits;
  private readonly inTurn: LimitFunction;
  /** By how long their threads may be idle. */
  private readonly pools = new Map<number, Piscina>();
  private isClosed = false;

  constructor(limits: Partial<ReaderLimits> = {}) {
    this.limits = { ...DEFAULTS, ...limits };
    this.inTurn = pLimit(this.limits.threads);
  }

  /** Throws `UnreadableFileError`, or the signal's reason. */
  page({ bytes, contentType, url }: PageInput, signal?: AbortSignal): Promise<Page> {
    return this.read('page', { bytes, contentType, url }, new FileReport(clip(url, 200)), signal);
  }

  /** Gives at least one document, or throws `UnreadableFileError`. */
  async documents(bytes: Uint8Array, filename: string, options: TableOptions = {}): Promise<ReadFile> {
    const file = await this.read<PackedFile>('documents', { bytes, filename, options }, new FileReport(filename));
    return { ...file, documents: new PackedList(file.documents) };
  }

  /** Throws `UnreadableFileError`. Records of plain text need no thread. */
  async posted(documents: PostedDocument[]): Promise<ReadPosted> {
    if (documents.some(({ name, text }) => isProse(name) || !isPlainValue(text))) {
      return this.read('posted', { documents }, new FileReport('documents'));
    }
    return { documents: documents.map((document) => ({ ...document, kind: 'record' })), warnings: [] };
  }

  /** Throws `UnreadableFileError`. */
  list(bytes: Uint8Array, filename: string, options: TableOptions = {}): Promise<EntityList> {
    return this.read('list', { bytes, filename, options }, new FileReport(filename));
  }

  /** Ends the threads. Files not yet read fail with an ordinary error, since nothing is wrong with them. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.pools.values()].map((pool) => pool.destroy()));
  }

  private read<T>(name: string, task: Task, report: FileReport, signal?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const stop = new AbortController();
      const abort = () => {
        stop.abort(signal?.reason);
        reject(signal?.reason as Error);
      };
      signal?.addEventListener('abort', abort);
      void this.inTurn(() => this.run<T>(name, task, report, stop))
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', abort));
    });
  }

  private async run<T>(name: string, task: Task, report: FileReport, stop: AbortController): Promise<T> {
    this.checkOpen();
    stop.signal.throwIfAborted();
    const unwatch = this.watch((cause) => stop.abort(report.refusal(cause)));
    let outcome: Outcome<T>;
    try {
      outcome = (await this.poolFor(task).run(task, { name, signal: stop.signal })) as Outcome<T>;
    } catch (error) {
      this.checkOpen();
      stop.signal.throwIfAborted();
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ERR_MODULE_NOT_FOUND') throw error;
      throw report.refusal(code === 'ERR_WORKER_OUT_OF_MEMORY' ? TOO_BIG : `reading it failed: ${messageOf(error)}`);
    } finally {
      unwatch();
    }
    if ('refusal' in outcome) throw new UnreadableFileError(outcome.refusal);
    return outcome.value;
  }

  private watch(giveUp: (cause: string) => void): () => void {
    const { deadlineMs, memoryMb } = this.limits;
    const late = `it could not be read in ${deadlineMs / 1_000} seconds. Split it into several files.`;
    const deadline = setTimeout(() => giveUp(late), deadlineMs);
    // A thread's own limit leaves out buffers, which is where a compressed PDF unpacks.
    const ceiling = process.memoryUsage.rss() + 2 * memoryMb * 2 ** 20;
    const gauge = setInterval(() => {
      if (process.memoryUsage.rss() > ceiling) giveUp(TOO_BIG);
    }, MEMORY_CHECK_MS);
    return () => {
      clearTimeout(deadline);
      clearInterval(gauge);
    };
  }

  private poolFor(task: Task): Piscina {
    const size = 'bytes' in task ? task.bytes.length : task.documents.reduce((sum, { text }) => sum + text.length, 0);
    const idleMs = size > LARGE_BYTES ? 0 : this.limits.idleMs;
    const pool = this.pools.get(idleMs) ?? this.newPool(idleMs);
    this.pools.set(idleMs, pool);
    return pool;
  }

  private newPool(idleMs: number): Piscina {
    const { threads, memoryMb } = this.limits;
    return threadPool(import.meta.url, {
      maxThreads: threads,
      idleTimeout: idleMs,
      // Otherwise an idle thread blocks, and PDF.js cannot finish freeing a file.
      atomics: 'disabled',
      resourceLimits: { maxOldGenerationSizeMb: memoryMb },
    });
  }

  private checkOpen(): void {
    if (this.isClosed) throw new Error('The file was not read, because Muster is shutting down.');
  }
}
