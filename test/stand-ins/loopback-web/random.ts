import { createHash } from 'node:crypto';

/** A repeatable stream of choices. Each part of the web has its own, so a page is the same whenever it is asked for. */
export class Random {
  private state: number;

  constructor(...labels: (string | number)[]) {
    this.state = createHash('md5').update(labels.join('\n')).digest().readInt32LE();
  }

  /** From 0 up to 1, by Mulberry32. */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  /** The shares add up to 1. */
  weighted<T extends string>(shares: Record<T, number>): T {
    const choices = Object.keys(shares) as T[];
    let left = this.next();
    return choices.find((choice) => (left -= shares[choice]) < 0) ?? choices[0];
  }

  /** In random order. */
  sample<T>(items: readonly T[], count: number): T[] {
    const pool = [...items];
    return pool.slice(0, count).map((_, index) => {
      const other = this.between(index, pool.length - 1);
      [pool[index], pool[other]] = [pool[other], pool[index]];
      return pool[index];
    });
  }
}
