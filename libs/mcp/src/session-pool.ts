import { untilAborted } from '#web';
import type { Session } from './session.js';

const IDLE_MS = 60_000;

interface Entry {
  session: Session;
  users: number;
  idle?: NodeJS.Timeout;
}

/** Keeps a session for as long as it is in use, so that a run connects and lists tools once, not once a candidate. */
export class SessionPool {
  private readonly entries = new Map<string, Entry>();

  /** `work` gets a connected session. If the server has forgotten that, and so did nothing, it gets one more. */
  async use<T>(key: string, open: () => Session, signal: AbortSignal, work: (session: Session) => Promise<T>) {
    for (let isRetry = false; ; isRetry = true) {
      signal.throwIfAborted();
      const entry = this.entries.get(key) ?? this.add(key, open());
      entry.users++;
      clearTimeout(entry.idle);
      try {
        await untilAborted(entry.session.tools, signal);
        return await work(entry.session);
      } catch (error) {
        if (!entry.session.isForgotten(error)) throw error;
        this.retire(key, entry);
        if (isRetry) throw error;
      } finally {
        entry.users--;
        this.release(key, entry);
      }
    }
  }

  async close(): Promise<void> {
    const entries = [...this.entries.values()];
    this.entries.clear();
    for (const { idle } of entries) clearTimeout(idle);
    await Promise.all(entries.map(({ session }) => session.close()));
  }

  private add(key: string, session: Session): Entry {
    const entry = { session, users: 0 };
    this.entries.set(key, entry);
    session.tools.catch(() => this.retire(key, entry));
    return entry;
  }

  /** No one new gets the session, and it is closed once its last user has left. */
  private retire(key: string, entry: Entry): void {
    if (this.entries.get(key) !== entry) return;
    this.entries.delete(key);
    this.release(key, entry);
  }

  private release(key: string, entry: Entry): void {
    if (entry.users > 0) return;
    clearTimeout(entry.idle);
    if (this.entries.get(key) === entry) entry.idle = setTimeout(() => this.retire(key, entry), IDLE_MS).unref();
    else void entry.session.close();
  }
}
