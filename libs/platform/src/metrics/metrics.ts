import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';

const SECONDS = [0.01, 0.05, 0.25, 1, 2.5, 5, 15, 60, 300];

/** What one process measures. No label holds anything that a user wrote. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();

  readonly steps = this.histogram('muster_step_seconds', 'Time taken by each stage of a run.', 'kind', 'outcome');
  readonly providerCalls = this.histogram(
    'muster_provider_seconds',
    'Time taken by requests to the model server and the search provider.',
    'provider',
    'model',
    'outcome',
  );
  readonly tokens = this.counter('muster_tokens_total', 'Tokens billed. Input includes cached input.', 'model', 'type');
  readonly searches = this.counter('muster_searches_total', 'Web searches billed.', 'provider');
  readonly cost = this.counter('muster_cost_usd_total', 'Dollars spent on calls that have a price.', 'workspace');
  readonly runsEnded = this.counter('muster_runs_ended_total', 'Runs and tasks that ended.', 'status', 'reason');
  readonly requests = this.counter('muster_requests_total', 'HTTP requests answered.', 'method', 'route', 'status');
  readonly streams = new Gauge({
    name: 'muster_open_streams',
    help: 'Open event streams.',
    registers: [this.registry],
  });
  readonly memory = new Gauge({
    name: 'muster_resident_memory_bytes',
    help: 'Memory held by the process.',
    registers: [this.registry],
    collect() {
      this.set(process.memoryUsage.rss());
    },
  });

  private counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }

  private histogram<Label extends string>(name: string, help: string, ...labelNames: Label[]): Histogram<Label> {
    return new Histogram({ name, help, labelNames, buckets: SECONDS, registers: [this.registry] });
  }
}
