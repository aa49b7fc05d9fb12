import { Injectable } from '@nestjs/common';
import { Meters } from '#billing';
import { FindAllWorkflow } from '#findall';
import type { RunKind } from '#platform';
import { ProviderProbe } from '#research';
import { type BaseRun, Claims, RunSweeper, RunTools, type Step, StepRunner, type Workflow } from '#runs';
import { TaskWorkflow } from '#tasks';

/** The registry: for every kind of run, what does its steps. */
@Injectable()
export class Workflows {
  private readonly registry: Record<
    RunKind,
    { run(step: Step, signal: AbortSignal): Promise<void>; haltLate(): Promise<void> }
  >;

  constructor(
    private readonly claims: Claims,
    sweeper: RunSweeper,
    tools: RunTools,
    meters: Meters,
    probe: ProviderProbe,
    findall: FindAllWorkflow,
    task: TaskWorkflow,
  ) {
    const entryOf = <Run extends BaseRun>(workflow: Workflow<Run>) => {
      const runner = new StepRunner(workflow, tools, meters, probe);
      return { run: runner.run.bind(runner), haltLate: () => sweeper.haltLate(workflow.store) };
    };
    this.registry = { findall: entryOf(findall), task: entryOf(task) };
  }

  runStep(id: string): Promise<void> {
    return this.claims.hold(id, (step, signal) => this.registry[step.runKind].run(step, signal));
  }

  async haltLate(): Promise<void> {
    for (const entry of Object.values(this.registry)) await entry.haltLate();
  }
}
