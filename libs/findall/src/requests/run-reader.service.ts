import { Injectable } from '@nestjs/common';
import type { DeliveryPage, FindAllResult, FindAllRun, FindAllSchema } from '#contract';
import { Database, eventId } from '#platform';
import { type Cursor, type RunRef, RunStream, type Subscription } from '#runs';
import { Deliveries } from '#webhooks';
import { FindAllStore } from '../run/findall-store.service.js';
import { toStoredCandidate } from '../run/run.js';
import { presentCandidate, presentRun, presentSchema } from '../run/wire.js';

@Injectable()
export class RunReader {
  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
    private readonly stream: RunStream,
    private readonly outbox: Deliveries,
  ) {}

  async status(ref: RunRef): Promise<FindAllRun> {
    return presentRun(await this.store.find(ref));
  }

  async schema(ref: RunRef): Promise<FindAllSchema> {
    return presentSchema(await this.store.find(ref));
  }

  /** One snapshot, so that the events after `last_event_id` are exactly what it lacks. */
  async result(ref: RunRef): Promise<FindAllResult> {
    const [run, rows] = await this.db.$transaction(
      async (tx) =>
        [
          await this.store.find(ref, tx),
          await tx.candidate.findMany({ where: { runId: ref.id }, orderBy: { position: 'asc' } }),
        ] as const,
      { isolationLevel: 'RepeatableRead' },
    );
    const candidates = rows.map((row) => presentCandidate(toStoredCandidate(row)));
    return {
      findall_id: run.id,
      run: presentRun(run),
      candidates,
      matched_candidates: candidates
        .filter(({ match_status }) => match_status === 'matched')
        .map(({ candidate_id, name, url, match_status }) => ({ candidate_id, name, url, match_status })),
      last_event_id: eventId(run.id, run.lastEvent),
    };
  }

  events(ref: RunRef, cursor: Cursor): Promise<Subscription> {
    return this.stream.subscribe(this.store, ref, cursor);
  }

  async deliveries(ref: RunRef, page: { cursor?: string; limit: number }): Promise<DeliveryPage> {
    return this.outbox.list((await this.store.find(ref)).id, page);
  }
}
