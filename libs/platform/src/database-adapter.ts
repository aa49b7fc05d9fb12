import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { outlastOutage } from './database-outage.js';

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

function onlyReads(sql: string): boolean {
  return /^\s*(?:SELECT|WITH)\b/i.test(sql) && !/\b(?:INSERT|UPDATE|DELETE)\b/i.test(sql);
}

/** Prisma's way to Postgres. */
export class DatabaseAdapter extends PrismaPg {
  /** Whether a read outside a transaction waits for a database that is away. */
  patient = false;

  constructor(connectionString: string) {
    super({ connectionString, options: SESSION, connectionTimeoutMillis: 20_000, Client: Connection });
  }

  override async connect(): ReturnType<PrismaPg['connect']> {
    const pool = await super.connect();
    const send = pool.queryRaw.bind(pool);
    pool.queryRaw = (query) => (this.patient && onlyReads(query.sql) ? outlastOutage(() => send(query)) : send(query));
    return pool;
  }
}
