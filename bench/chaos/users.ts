import type { FindAllResult } from '#contract';
import { matchesOf } from '../../test/support/api.js';
import type { Client } from './client.js';
import type { Cluster } from './cluster.js';
import type { Counts, Provider, RunRecord, Stop } from './record.js';
import { SHAPES } from './shapes.js';

const SUBSCRIBERS = 2;

/** A run as its user saw it. */
export type Seen = Omit<RunRecord, 'counters' | 'rows' | 'log' | 'announcements'> & { metrics: Counts };

interface Ending extends Pick<Stop, 'end' | 'at' | 'error'>, Pick<Seen, 'metrics' | 'billedCalls'> {
  matches: string[];
}

const OUT_OF_FUNDS = 'completed insufficient_funds';

export const afterNewBudget = (end: string) => `${OUT_OF_FUNDS}, then ${end}`;

/** Starts runs and follows them to their end. One that fails is resumed, and one that runs out gets a new budget. */
export class Users {
  readonly seen: Seen[] = [];
  /** Asks whoever keeps the trial busy to start no more runs for now. */
  isPaused = false;
  private readonly running = new Set<Promise<unknown>>();
  private tags = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly client: Client,
  ) {}

  run(shape: string, receiver: string): Promise<Seen | undefined> {
    const run = this.follow(shape, receiver).finally(() => this.running.delete(run));
    this.running.add(run);
    return run;
  }

  get active(): number {
    return this.running.size;
  }

  async idle(): Promise<void> {
    await Promise.all(this.running);
  }

  sawWaiting(provider: Provider, since: number): boolean {
    return this.seen.some(({ waits }) => waits.some((wait) => wait.provider === provider && wait.at >= since));
  }

  private async follow(shape: string, receiver: string): Promise<Seen | undefined> {
    const { path, body } = SHAPES[shape];
    const tag = `trial${++this.tags}`;
    const request = body(tag, this.cluster.receivers[receiver].url);
    const created = await this.client.json(path, request, { 'idempotency-key': tag });
    if (!created) return undefined;

    const id = created.findall_id ?? created.run_id;
    const subscribers = Array.from({ length: SUBSCRIBERS }, () => []);
    const unknown = { outcome: null, stops: [], waits: [], metrics: {}, billedCalls: 0 };
    const seen: Seen = { id, tag, shape, receiver, subscribers, ...unknown };
    this.seen.push(seen);
    const onHeartbeat = (json: string) => {
      const { data, run = data } = JSON.parse(json);
      if (run.waiting) seen.waits.push({ at: Date.now(), provider: providerIn(run.waiting.reason) });
    };

    for (const own = `${path}/${id}`; ;) {
      await Promise.all(subscribers.map((frames) => this.client.subscribe(`${own}/events`, frames, onHeartbeat)));
      const ending = await (created.findall_id ? this.readRun(own) : this.readTask(own));
      if (!ending) return seen;
      const { end, at, error, matches, ...counts } = ending;
      const ranOut = seen.stops.some((stop) => stop.end === OUT_OF_FUNDS);
      const needsBudget = end === OUT_OF_FUNDS && !ranOut;
      if (!needsBudget && !end.startsWith('failed'))
        return Object.assign(seen, counts, { outcome: { end: ranOut ? afterNewBudget(end) : end, matches } });

      seen.stops.push({ end, at, error, provider: providerIn(error) });
      const headers = { 'idempotency-key': `${tag}-${seen.stops.length}` };
      if (needsBudget) await this.client.json(`${own}/budget`, { max_cost_usd: 100 });
      else await this.client.json(`${own}/resume`, {}, headers);
    }
  }

  private async readRun(path: string): Promise<Ending | undefined> {
    const result: FindAllResult | undefined = await this.client.json(`${path}/result`);
    if (!result || result.run.status.is_active) return undefined;
    const { status, usage, error, modified_at } = result.run;
    const matches = matchesOf(result).map(({ name, output }) => `${name} ${JSON.stringify(output)}`);
    return {
      end: `${status.status} ${status.termination_reason}`,
      at: Date.parse(modified_at),
      error: error?.message ?? null,
      matches: matches.sort(),
      metrics: status.metrics,
      billedCalls: usage.model_calls,
    };
  }

  private async readTask(path: string): Promise<Ending | undefined> {
    const task = await this.client.json(path);
    if (!task || task.is_active) return undefined;
    const result = task.status === 'completed' ? await this.client.json(`${path}/result`) : undefined;
    return {
      end: task.status,
      at: Date.parse(task.modified_at),
      error: task.error?.message ?? null,
      matches: result ? [JSON.stringify(result.output.content)] : [],
      metrics: {},
      billedCalls: task.usage.model_calls,
    };
  }
}

/** A user learns which provider is at fault from the message alone. */
function providerIn(message: string | null): Provider | null {
  if (/SearXNG/.test(message ?? '')) return 'search';
  return /model/i.test(message ?? '') ? 'model' : null;
}
