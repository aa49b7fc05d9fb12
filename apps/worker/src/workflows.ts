import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Meters } from '#billing';
import { FindAllWorkflow } from '#findall';
import { Claims, RunSweeper, RunTools, StepRunner } from '#runs';
import { TaskWorkflow } from '#tasks';

/** Every kind of run that this worker serves. */
@Injectable()
export class Workflows implements OnApplicationBootstrap {
  private readonly runners;

  constructor(
    private readonly claims: Claims,
    private readonly sweeper: RunSweeper,
    private readonly findall: FindAllWorkflow,
    private readonly tasks: TaskWorkflow,
    private readonly tools: RunTools,
    meters: Meters,
  ) {
    this.runners = { findall: new StepRunner(findall, tools, meters), tasks: new StepRunner(tasks, tools, meters) };
  }

  onApplicationBootstrap(): void {
    this.tools.db.letReadsOutlastOutages();
  }

  runStep(id: string): Promise<void> {
    return this.claims.hold(id, (step, signal) =>
      this.runners[this.tasks.store.owns(step.runId) ? 'tasks' : 'findall'].run(step, signal),
    );
  }

  async haltLate(): Promise<void> {
    await this.sweeper.haltLate(this.findall.store);
    await this.sweeper.haltLate(this.tasks.store);
  }
}
