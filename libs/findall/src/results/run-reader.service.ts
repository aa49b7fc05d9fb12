import { Injectable } from '@nestjs/common';
import type { DeliveryPage, FindAllRun, FindAllSchema, PageRequest } from '#contract';
import { Database } from '#platform';
import { type Cursor, type RunRef, RunStream, type Subscription } from '#runs';
import { Deliveries } from '#webhooks';
import { FindAllStore } from '../run/findall-store.service.js';
import { writeResult } from './result.js';
import { presentRun, presentSchema } from './wire.js';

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
  result(ref: RunRef): Promise<Buffer[]> {
    return this.db.$transaction(async (tx) => writeResult(tx, await this.store.find(ref, tx)), {
      isolationLevel: 'RepeatableRead',
    });
  }

  events(ref: RunRef, cursor: Cursor): Promise<Subscription> {
    return this.stream.subscribe(this.store, ref, cursor);
  }

  async deliveries(ref: RunRef, page: PageRequest): Promise<DeliveryPage> {
    return this.outbox.list((await this.store.find(ref)).id, page);
  }
}
