import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';

/** Small enough for a block's text to be short-lived garbage, which costs the collector nothing. */
const BLOCK_CHARS = 50_000;

/** A `PackedList` as plain data, which can pass between threads. */
export interface Packed<T> {
  length: number;
  blocks: Uint8Array[];
  /** The JSON of the items that do not fill a block yet. */
  loose: string;
  last: T | undefined;
}

/**
 * A long list of JSON values, kept compressed and unpacked a block at a time. As objects, the rows of a file take
 * twenty times its size. An item is packed when the next one arrives, so a list of one huge value never copies it.
 */
export class PackedList<T extends object> implements Iterable<T> {
  constructor(readonly packed: Packed<T> = { length: 0, blocks: [], loose: '', last: undefined }) {}

  static from<T extends object>(items: Iterable<T>): PackedList<T> {
    const list = new PackedList<T>();
    for (const item of items) list.push(item);
    return list;
  }

  get length(): number {
    return this.packed.length;
  }

  get last(): T | undefined {
    return this.packed.last;
  }

  push(item: T): void {
    const { packed } = this;
    if (packed.last) packed.loose += (packed.loose && ',') + JSON.stringify(packed.last);
    packed.last = item;
    packed.length++;
    if (packed.loose.length < BLOCK_CHARS) return;
    // Copied, since zlib's result is a view of a larger buffer.
    packed.blocks.push(new Uint8Array(deflateRawSync(packed.loose, { level: constants.Z_BEST_SPEED })));
    packed.loose = '';
  }

  *[Symbol.iterator](): Generator<T> {
    const { blocks, loose, last } = this.packed;
    for (const block of blocks) yield* JSON.parse(`[${inflateRawSync(block).toString()}]`) as T[];
    yield* JSON.parse(`[${loose}]`) as T[];
    if (last) yield last;
  }
}
