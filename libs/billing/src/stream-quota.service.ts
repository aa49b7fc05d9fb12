import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { OverQuotaError } from '#contract';
import { Chore, Database, Log, newId } from '#platform';

/** How long the streams of a process that was killed still count. */
const LEASE_SECONDS = 15;
const RENEW_MS = 5_000;

/** Counts a workspace's open event streams across all API processes. */
@Injectable()
export class StreamQuota implements OnModuleDestroy {
  private readonly leases = new Set<string>();
  private readonly renewal: Chore;

  constructor(
    private readonly db: Database,
    log: Log,
  ) {
    this.renewal = new Chore(log, 'renew the count of open streams', () => this.renew()).every(RENEW_MS);
  }

  /** Takes one of the workspace's `max` places, and returns the function that gives it back. */
  async take(workspaceId: string, max: number): Promise<() => Promise<void>> {
    const id = newId('stream');
    await this.db.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT FROM workspaces WHERE id = ${workspaceId} FOR NO KEY UPDATE`;
      await tx.$executeRaw`DELETE FROM stream_leases WHERE workspace_id = ${workspaceId} AND expires_at < now()`;
      const taken = await tx.$executeRaw`
        INSERT INTO stream_leases SELECT ${id}, ${workspaceId}, now() + ${LEASE_SECONDS}::int * interval '1 second'
        WHERE (SELECT count(*) FROM stream_leases WHERE workspace_id = ${workspaceId}) < ${max}::int`;
      if (taken === 0)
        throw new OverQuotaError(`The workspace's quota of open event streams is ${max}. Close one.`, RENEW_MS / 1000);
    });
    this.leases.add(id);
    return () => this.release([id]);
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.renewal.stop(), this.release([...this.leases])]);
  }

  private async release(ids: string[]): Promise<void> {
    const held = ids.filter((id) => this.leases.delete(id));
    // If this fails, the leases lapse.
    if (held.length > 0) await this.db.streamLease.deleteMany({ where: { id: { in: held } } }).catch(() => undefined);
  }

  private async renew(): Promise<void> {
    if (this.leases.size === 0) return;
    await this.db.$executeRaw`
      UPDATE stream_leases SET expires_at = now() + ${LEASE_SECONDS}::int * interval '1 second'
      WHERE id = ANY(${[...this.leases]})`;
  }
}
