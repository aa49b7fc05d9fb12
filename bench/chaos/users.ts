import type { FindAllResult } from '#contract';
import { matchesOf } from '../../test/support/api.js';
import type { Client } from './client.js';
import type { Cluster } from './cluster.js';
import type { Counts, RunRecord } from './record.js';
import { SHAPES } from './shapes.js';

const SUBSCRIBERS = 2;

/** A run as its user saw it. */
export type Seen = Pick<RunRecord, 'id' | 'tag' | 'shape' | 'receiver' | 'outcome' | 'subscribers' | 'billedCalls'> & {
  metrics: Counts;
};

/** Starts runs and follows them to their end. */
export class Users {
  readonly seen: Seen[] = [];
  private tags = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly client: Client,
  ) {}

  async run(shape: string, receiver: string): Promise<Seen | undefined> {
    const { path, body } = SHAPES[shape];
    const tag = `trial${++this.tags}`;
    const request = body(tag, this.cluster.receivers[receiver].url);
    const created = await this.client.json(path, request, { 'idempotency-key': tag });
    if (!created) return undefined;

    const id = created.findall_id ?? created.run_id;
    const subscribers = Array.from({ length: SUBSCRIBERS }, () => []);
    const seen: Seen = { id, tag, shape, receiver, subscribers, outcome: null, metrics: {}, billedCalls: 0 };
    this.seen.push(seen);
    await Promise.all(subscribers.map((frames) => this.client.subscribe(`${path}/${id}/events`, frames)));
    return Object.assign(seen, await (created.findall_id ? this.readRun(path, id) : this.readTask(path, id)));
  }

  private async readRun(path: string, id: string): Promise<Partial<Seen>> {
    const result: FindAllResult | undefined = await this.client.json(`${path}/${id}/result`);
    if (!result || result.run.status.is_active) return {};
    const { status, usage } = result.run;
    const matches = matchesOf(result).map(({ name, output }) => `${name} ${JSON.stringify(output)}`);
    return {
      outcome: { end: `${status.status} ${status.termination_reason}`, matches: matches.sort() },
      metrics: status.metrics,
      billedCalls: usage.model_calls,
    };
  }

  private async readTask(path: string, id: string): Promise<Partial<Seen>> {
    const task = await this.client.json(`${path}/${id}`);
    if (!task || task.is_active) return {};
    const result = task.status === 'completed' ? await this.client.json(`${path}/${id}/result`) : undefined;
    return {
      outcome: { end: task.status, matches: result ? [JSON.stringify(result.output.content)] : [] },
      billedCalls: task.usage.model_calls,
    };
  }
}
