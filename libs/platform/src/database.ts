import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { toStorable } from '#contract';
import { DatabaseAdapter } from './database-adapter.js';
import { type Prisma, PrismaClient } from './generated/client.js';

/** The database in use: `DATABASE_URL`, or the embedded server's address. */
export const DATABASE_URL = Symbol('DATABASE_URL');

export type Transaction = Prisma.TransactionClient;

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  /** For a worker, whose steps read between calls that are paid for. An API had better say at once that it cannot. */
  readonly letReadsOutlastOutages: () => void;

  constructor(@Inject(DATABASE_URL) connectionString: string) {
    const adapter = new DatabaseAdapter(connectionString);
    super({
      adapter,
      transactionOptions: { maxWait: 20_000, timeout: 60_000 },
      // The longer formats print a failed query's arguments.
      errorFormat: 'minimal',
    });
    this.letReadsOutlastOutages = () => void (adapter.patient = true);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}

/** Prisma's JSON input type does not accept interfaces, although their values are plain JSON. */
export function asJson(value: object): Prisma.InputJsonValue {
  return value;
}

/** For `json_to_recordset`, which refuses a NUL or half a surrogate pair anywhere in its input. */
export function asRecords(rows: object[]): string {
  const json = JSON.stringify(rows);
  if (!/\\u(?:0000|d[89a-f])/.test(json)) return json;
  return JSON.stringify(rows, (_key, value: unknown) => (typeof value === 'string' ? toStorable(value) : value));
}
