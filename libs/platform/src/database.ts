import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import { type Prisma, PrismaClient } from './generated/client.js';

/** The database in use: `DATABASE_URL`, or the embedded server's address. */
export const DATABASE_URL = Symbol('DATABASE_URL');

export type Transaction = Prisma.TransactionClient;

const SESSION = [
  // The adapter drops the offset from timestamps, so the session must be in UTC whatever the server's zone.
  '-c timezone=UTC',
  // A process that freezes, or whose machine vanishes, inside a transaction would otherwise keep its run locked.
  '-c idle_in_transaction_session_timeout=15s',
].join(' ');

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  constructor(@Inject(DATABASE_URL) connectionString: string) {
    super({
      adapter: new PrismaPg({ connectionString, options: SESSION, connectionTimeoutMillis: 20_000 }),
      transactionOptions: { maxWait: 20_000, timeout: 60_000 },
      // The longer formats print a failed query's arguments.
      errorFormat: 'minimal',
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}

/** Prisma's JSON input type does not accept interfaces, although their values are plain JSON. */
export function asJson(value: object): Prisma.InputJsonValue {
  return value;
}
