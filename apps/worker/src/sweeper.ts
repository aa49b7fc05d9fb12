import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { Log } from '#platform';
import { Claims, RunSweeper } from '#runs';
import { WebhookSender } from '#webhooks';
import { Workflows } from './workflows.js';

const INTERVAL_MS = 2_000;

/** A timer and not a repeating job, since its purpose is to work when the queue has been lost. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap, OnApplicationShutdown {
  private timers: NodeJS.Timeout[] = [];

  constructor(
    private readonly claims: Claims,
    private readonly runs: RunSweeper,
    private readonly workflows: Workflows,
    private readonly webhooks: WebhookSender,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.timers = [
      () => this.claims.renew(),
      () => this.runs.wakeOverdue(),
      () => this.workflows.haltLate(),
      () => this.webhooks.sweep(),
    ].map((chore) => this.repeat(chore));
  }

  // The last of Nest's hooks, since claims must be renewed while the steps drain.
  onApplicationShutdown(): void {
    this.timers.forEach(clearInterval);
  }

  private repeat(chore: () => Promise<void>): NodeJS.Timeout {
    let busy = false;
    const round = () => {
      if (busy) return;
      busy = true;
      void chore()
        .catch((error: unknown) => this.log.warn('A sweep failed', error))
        .finally(() => (busy = false));
    };
    round();
    return setInterval(round, INTERVAL_MS);
  }
}
