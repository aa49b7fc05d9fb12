import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { toStorable } from '#contract';
import { databaseAdapter } from './database-adapter.js';
import { type Prisma, PrismaClient } from './generated/client.js';

/** The database in use: `DATABASE_URL`, or the embedded server's address. */
export const DATABASE_URL = Symbol('DATABASE_URL');

export type Transaction = Prisma.TransactionClient;

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  constructor(@Inject(DATABASE_URL) connectionString: string) {
    super({
      adapter: databaseAdapter(connectionString),
      transactionOptions: { maxWait: 20_000, timeout: 60_000 },
      // The longer formats print a failed query's arguments.
      errorFormat: 'minimal',
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}

/** For `json_to_recordset`, which refuses a NUL or half a surrogate pair anywhere in its input. */
export function asRecords(rows: object): string {
  const json = JSON.stringify(rows);
  if (!/\\u(?:0000|d[89a-f])/.test(json)) return json;
  return JSON.stringify(rows, (_key, value: unknown) => (typeof value === 'string' ? toStorable(value) : value));
}
