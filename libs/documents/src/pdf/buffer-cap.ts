const Native = Uint8Array;

/**
 * PDF.js has no limit on what a stream unpacks to, and a heap limit does not count buffers. But whatever a stream's
 * filters or encryption, it unpacks into a Uint8Array that it keeps doubling, so that is what is capped here. The
 * global can be swapped because a reader's thread has one file at a time.
 */
export async function withBufferCap<T>(maxBytes: number, refusal: () => Error, read: () => Promise<T>): Promise<T> {
  let exceeded: Error | undefined;
  globalThis.Uint8Array = new Proxy(Native, {
    construct(_target, args: unknown[], subclass) {
      // PDF.js would go on to the next page, and unpack that one just as far.
      if (typeof args[0] === 'number' && args[0] > (exceeded ? 0 : maxBytes)) throw (exceeded ??= refusal());
      return Reflect.construct(Native, args, subclass === globalThis.Uint8Array ? Native : subclass) as object;
    },
  });
  try {
    const result = await read();
    // PDF.js takes the error for damage, and gives what it has read.
    if (exceeded) throw exceeded;
    return result;
  } catch (error) {
    throw exceeded ?? error;
  } finally {
    globalThis.Uint8Array = Native;
  }
}
