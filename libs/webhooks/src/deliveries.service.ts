import { Injectable } from '@nestjs/common';
import { type DeliveryAttempt, type DeliveryPage, pageOf, type PageRequest, unknownCursor } from '#contract';
import { Database, eventId, eventNumber } from '#platform';

declare global {
  namespace PrismaJson {
    type DeliveryAttempts = DeliveryAttempt[];
  }
}

@Injectable()
export class Deliveries {
  constructor(private readonly db: Database) {}

  /** A page of a run's or a monitor's deliveries, oldest first. The caller has checked that the owner is its workspace's. */
  async list(ownerId: string, { cursor, limit }: PageRequest): Promise<DeliveryPage> {
    const after = cursor === undefined ? 0 : eventNumber(ownerId, cursor);
    if (after === null) throw unknownCursor();
    const found = await this.db.delivery.findMany({
      where: { OR: [{ runId: ownerId }, { monitorId: ownerId }], eventNumber: { gt: after } },
      omit: { body: true },
      orderBy: { eventNumber: 'asc' },
      take: limit + 1,
    });
    const { rows, next_cursor } = pageOf(found, limit, (row) => eventId(ownerId, row.eventNumber));
    const deliveries = rows.map((row) => ({
      webhook_id: row.id,
      event_id: eventId(ownerId, row.eventNumber),
      type: row.type,
      status: row.status,
      next_attempt_at: row.dueAt?.toISOString() ?? null,
      attempts: row.attempts,
    }));
    return { deliveries, next_cursor };
  }
}
