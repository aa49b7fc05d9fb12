import { setTimeout as delay } from 'node:timers/promises';
import { startApi } from '#app/api';
import { startWorker } from '#app/worker';
import { migrate, type Settings, startEmbeddedPostgres } from '#platform';
import { apiKeyOf, encryptionKeyOf, webhookSecretOf } from './secrets.js';

export type Role = 'api' | 'worker';

/** Longer than a worker takes to hand back its steps and finish its webhook deliveries. */
const WORKER_CLOSE_MS = 20_000;
const API_CLOSE_MS = 5_000;

/** The parts of Muster that this process runs. Whatever has started is stopped by `close`, in reverse order. */
export class Stack {
  private readonly stops: (() => Promise<void>)[] = [];
  private database: Promise<string> | undefined;

  constructor(private readonly settings: Settings) {}

  async startApi(address: { host: string; port: number }) {
    const [apiKey, webhookSecret] = [await apiKeyOf(this.settings), await webhookSecretOf(this.settings)];
    const api = await startApi(await this.keyedSettings(), await this.databaseUrl(), {
      ...address,
      apiKey,
      webhookSecret,
    });
    this.stops.push(() => bounded(api.close(), API_CLOSE_MS));
    // The database keeps an earlier secret when it is offered a generated one, and that one may have been a setting.
    const isOurs = webhookSecret.generated && api.webhookSecret === webhookSecret.value;
    return { url: api.url, apiKey, generatedWebhookSecret: isOurs ? webhookSecret.value : null };
  }

  async startWorker(): Promise<void> {
    const worker = await startWorker(await this.keyedSettings(), await this.databaseUrl());
    this.stops.push(() => bounded(worker.close(), WORKER_CLOSE_MS));
  }

  async close(): Promise<void> {
    const stop = this.stops.pop();
    if (!stop) return;
    try {
      await stop();
    } finally {
      await this.close();
    }
  }

  private async keyedSettings(): Promise<Settings> {
    return this.settings.with({ MUSTER_ENCRYPTION_KEY: (await encryptionKeyOf(this.settings)).value });
  }

  private databaseUrl(): Promise<string> {
    return (this.database ??= this.startDatabase());
  }

  private async startDatabase(): Promise<string> {
    let url = this.settings.databaseUrl;
    if (url === undefined) {
      const postgres = await startEmbeddedPostgres(this.settings.dataDir);
      this.stops.push(() => postgres.stop());
      url = postgres.url;
    }
    await migrate(url);
    return url;
  }
}

/** BullMQ does not close while Redis is out of reach, and the database must still be stopped. */
function bounded(closing: Promise<void>, ms: number): Promise<void> {
  return Promise.race([closing, delay(ms, undefined, { ref: false })]);
}
