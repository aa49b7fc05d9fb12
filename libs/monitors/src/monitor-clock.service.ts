import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { NotFoundError } from '#contract';
import { Chore, Database, Log } from '#platform';
import { IS_AT_WORK } from '#runs';
import { findMonitor, type MonitorRef } from './monitor.js';
import { RoundEnding } from './round-ending.service.js';
import { RoundStarting } from './round-starting.service.js';

const TICK_MS = 2_000;

/** Runs in every worker. The rows say what is due, so it needs no queue and no leader. */
@Injectable()
export class MonitorClock implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly chore: Chore;

  constructor(
    private readonly db: Database,
    private readonly starting: RoundStarting,
    private readonly ending: RoundEnding,
    private readonly log: Log,
  ) {
    this.chore = new Chore(log, 'look for monitors that are due', () => this.tick());
  }

  onApplicationBootstrap(): void {
    this.chore.every(TICK_MS);
  }

  onModuleDestroy(): Promise<void> {
    return this.chore.stop();
  }

  private async tick(): Promise<void> {
    // In a random order, so that workers seldom prepare the same run and one monitor in trouble holds up no other.
    const due = await this.db.$queryRaw<MonitorRef[]>`
      SELECT id, workspace_id AS "workspaceId" FROM monitors
      WHERE (open_run_id IS NULL AND due_at <= now())
         OR (open_run_id IS NOT NULL AND NOT EXISTS (SELECT FROM runs WHERE id = open_run_id AND ${IS_AT_WORK}))
      ORDER BY random() LIMIT 20`;
    for (const ref of due) {
      await this.attend(ref).catch((error: unknown) => {
        if (!(error instanceof NotFoundError))
          this.log.error('A monitor could not be run', error, { monitor_id: ref.id });
      });
    }
  }

  private async attend(ref: MonitorRef): Promise<void> {
    const monitor = await this.ending.catchUp(await findMonitor(this.db, ref));
    const { dueAt, openRunId } = monitor;
    if (dueAt && dueAt <= new Date() && !openRunId) await this.starting.onSchedule(monitor, dueAt);
  }
}
