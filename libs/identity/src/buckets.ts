/**
 * Entries kept under a key for comparing one by one. Exact matches have keys of their own, so the cap costs only
 * a loose match on a page or a name that many entities share, where it would be doubtful anyway.
 */
export class Buckets<E> {
  private readonly entries = new Map<string, E[]>();

  constructor(private readonly most = 8) {}

  add(key: string, entry: E): void {
    const filed = this.entries.get(key);
    if (!filed) this.entries.set(key, [entry]);
    else if (filed.length < this.most) filed.push(entry);
  }

  get(key: string): E[] {
    return this.entries.get(key) ?? [];
  }
}
