import { isDatabaseOutage } from './database-outage.js';

const LARGEST_BATCH = 200;

/** A batch on a connection that hangs must not hold up those behind it, which another connection could serve. */
const LONGEST_WAIT_MS = 250;

interface Waiting<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Does with one query what many callers would each do with their own. No one waits for company: a batch is whatever
 * came while the last was under way. It begins after each of its items came, so nothing that it reads is stale.
 */
export class Batcher<Item, Result> {
  private readonly lines = new Map<string, Waiting<Item, Result>[]>();

  /** `work` gives a result for each item, in order. */
  constructor(private readonly work: (items: [Item, ...Item[]]) => Promise<Result[]>) {}

  /** Only items of one `line` share a batch. */
  add(item: Item, line = ''): Promise<Result> {
    return new Promise((resolve, reject) => {
      const waiting = { item, resolve, reject };
      if (!this.lines.get(line)?.push(waiting)) void this.serve(line, [waiting]);
    });
  }

  private async serve(line: string, waiting: Waiting<Item, Result>[]): Promise<void> {
    this.lines.set(line, waiting);
    while (waiting.length > 0) {
      // Those that this turn of the event loop has yet to bring come at no cost.
      await new Promise(setImmediate);
      await new Promise<void>((next) => {
        const timer = setTimeout(next, LONGEST_WAIT_MS);
        void this.answer(waiting.splice(0, LARGEST_BATCH)).then(() => {
          clearTimeout(timer);
          next();
        });
      });
    }
    this.lines.delete(line);
  }

  private async answer(batch: Waiting<Item, Result>[]): Promise<void> {
    try {
      const results = await this.work(batch.map(({ item }) => item) as [Item, ...Item[]]);
      batch.forEach(({ resolve }, index) => resolve(results[index] as Result));
    } catch (error) {
      if (batch.length === 1 || isDatabaseOutage(error)) for (const { reject } of batch) reject(error);
      // One item may be to blame, and must not fail the others.
      else await Promise.all(batch.map((one) => this.answer([one])));
    }
  }
}

/** A batcher that looks rows up by a key, and gives undefined where there is none. */
export function lookUpBy<Row>(
  keyOf: (row: Row) => string,
  find: (keys: string[]) => Promise<Row[]>,
): Batcher<string, Row | undefined> {
  return new Batcher(async (keys) => {
    const rows = new Map((await find([...new Set(keys)])).map((row) => [keyOf(row), row]));
    return keys.map((key) => rows.get(key));
  });
}
