import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { Chore, Log } from '#platform';
import { Claims, RunSweeper } from '#runs';
import { WebhookSender } from '#webhooks';
import { Workflows } from './workflows.js';

const INTERVAL_MS = 2_000;

/** A timer and not a repeating job, since its purpose is to work when the queue has been lost. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly chores: Chore[];

  constructor(claims: Claims, runs: RunSweeper, workflows: Workflows, webhooks: WebhookSender, log: Log) {
    this.chores = [
      new Chore(log, 'renew claims', () => claims.renew()),
      new Chore(log, 'queue overdue steps', () => runs.wakeOverdue()),
      new Chore(log, 'end late runs', () => workflows.haltLate()),
      new Chore(log, 'queue overdue webhooks', () => webhooks.sweep()),
    ];
  }

  onApplicationBootstrap(): void {
    for (const chore of this.chores) void chore.every(INTERVAL_MS).now();
  }

  // The last of Nest's hooks, since claims must be renewed while the steps drain.
  onApplicationShutdown(): void {
    for (const chore of this.chores) void chore.stop();
  }
}
