import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { FindAllWorkflow } from '#findall';
import { Database } from '#platform';
import { Claims, RunSweeper, StepRunner } from '#runs';
import { TaskWorkflow } from '#tasks';

/** Every kind of run that this worker serves. */
@Injectable()
export class Workflows implements OnApplicationBootstrap {
  constructor(
    private readonly claims: Claims,
    private readonly runner: StepRunner,
    private readonly sweeper: RunSweeper,
    private readonly findall: FindAllWorkflow,
    private readonly tasks: TaskWorkflow,
    private readonly db: Database,
  ) {}

  onApplicationBootstrap(): void {
    this.db.letReadsOutlastOutages();
  }

  runStep(id: string): Promise<void> {
    return this.claims.hold(id, (step, signal) =>
      this.tasks.store.owns(step.runId)
        ? this.runner.run(this.tasks, step, signal)
        : this.runner.run(this.findall, step, signal),
    );
  }

  async haltLate(): Promise<void> {
    await this.sweeper.haltLate(this.findall.store);
    await this.sweeper.haltLate(this.tasks.store);
  }
}
