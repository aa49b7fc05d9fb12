import { Injectable } from '@nestjs/common';
import { InvalidInputError } from '#contract';
import { Database, type Transaction } from '#platform';

/** A request that has an Idempotency-Key. prisma/schema.prisma explains the fields. */
export interface IdempotencyKey {
  id: string;
  request: string;
}

/** Fails if the same key has been used meanwhile, which undoes the change. */
export async function keepReply(
  tx: Transaction,
  idempotency: IdempotencyKey,
  runId: string,
  reply: unknown,
): Promise<void> {
  await tx.idempotencyRecord.createMany({ data: { ...idempotency, runId, reply: JSON.stringify(reply) } });
}

@Injectable()
export class IdempotencyRecords {
  constructor(private readonly db: Database) {}

  /** The JSON with which this request was answered before, or null. */
  async earlierReply({ id, request }: IdempotencyKey): Promise<string | null> {
    const kept = await this.db.idempotencyRecord.findUnique({ where: { id } });
    if (!kept || kept.request === request) return kept?.reply ?? null;
    throw InvalidInputError.at(['header', 'Idempotency-Key'], 'was used before with another path or body');
  }
}
