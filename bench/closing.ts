/** Stops what was started, last first: at the end of a piece of work, or when the command is interrupted. */
export class Closing {
  private static readonly open = new Set<Closing>();
  private readonly stops: (() => unknown)[] = [];
  private closed?: Promise<void>;

  static async after<T>(work: (closing: Closing) => Promise<T>): Promise<T> {
    const closing = new Closing();
    Closing.open.add(closing);
    try {
      return await work(closing);
    } finally {
      await closing.close();
      Closing.open.delete(closing);
    }
  }

  static async everything(): Promise<void> {
    for (const closing of [...Closing.open].reverse()) await closing.close();
  }

  add(stop: () => unknown): void {
    this.stops.push(stop);
  }

  private close(): Promise<void> {
    return (this.closed ??= (async () => {
      while (this.stops.length > 0) await this.stops.pop()!();
    })());
  }
}
