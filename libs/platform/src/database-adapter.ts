import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';

const SESSION = [
  // The adapter drops the offset from timestamps, so the session must be in UTC whatever the server's zone.
  '-c timezone=UTC',
  // A process that freezes, or whose machine vanishes, inside a transaction would otherwise keep its run locked.
  '-c idle_in_transaction_session_timeout=15s',
  // Compiling a query takes longer than any of Muster's take to run.
  '-c jit=off',
].join(' ');

/**
 * For a moment after the pool hands a connection over, no one listens for its errors, and a server that stops just
 * then would end the process. The next query on it fails, which is where the error is reported.
 */
class Connection extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}

/** Prisma's way to Postgres. */
export function databaseAdapter(connectionString: string): PrismaPg {
  return new PrismaPg({ connectionString, options: SESSION, connectionTimeoutMillis: 20_000, Client: Connection });
}
