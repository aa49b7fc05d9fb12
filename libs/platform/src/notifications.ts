import { EventEmitter } from 'node:events';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import pg from 'pg';
import { DATABASE_URL, type Transaction } from './database.js';
import { Log } from './log.js';

/** Each notification carries a run's id. */
export type Channel = 'muster_events' | 'muster_halts';

const RECONNECT_MS = 500;

/** Postgres delivers the notification when the transaction commits. */
export async function notify(tx: Transaction, channel: Channel, runId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${channel}, ${runId})`;
}

/** The process's one LISTEN connection. */
@Injectable()
export class Notifications
  extends EventEmitter<Record<Channel, [runId: string]> & { reconnected: [] }>
  implements OnModuleInit, OnApplicationShutdown
{
  private client: pg.Client | undefined;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    @Inject(DATABASE_URL) private readonly connectionString: string,
    private readonly log: Log,
  ) {
    super();
  }

  async onModuleInit(): Promise<void> {
    await this.connect();
  }

  async onApplicationShutdown(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private async connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.connectionString,
      application_name: 'muster-listener',
      connectionTimeoutMillis: 10_000,
      keepAlive: true,
    });
    this.client = client;
    client.on('error', (error) => this.log.warn('Lost the notification connection', error));
    client.on('notification', ({ channel, payload }) => this.emit(channel as Channel, payload ?? ''));
    client.once('end', () => {
      if (!this.closed) this.retry = setTimeout(() => void this.connect(), RECONNECT_MS);
    });
    try {
      await client.connect();
      await client.query('LISTEN muster_events; LISTEN muster_halts');
      this.emit('reconnected');
    } catch {
      await client.end();
    }
  }
}
