import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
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
