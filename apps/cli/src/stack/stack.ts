import { setTimeout as delay } from 'node:timers/promises';
import { startApi } from '#app/api';
import { startWorker } from '#app/worker';
import { allFinished } from '#contract';
import { Log, migrate, type Settings, startEmbeddedPostgres } from '#platform';
import { apiKeyOf, encryptionKeyOf, webhookSecretOf } from './secrets.js';
import { watchOver } from './watchdog.js';

export type Role = 'api' | 'worker';

/** Longer than either role takes to drain, and shorter than the 30 s after which orchestrators commonly kill. */
const CLOSE_MS = 25_000;

/** The parts of Muster that this process runs. Whatever has started is stopped by `close`. */
export class Stack {
  private readonly roles: { close(): Promise<void> }[] = [];
  private stopDatabase: (() => Promise<void>) | undefined;
  private database: Promise<string> | undefined;

  constructor(private readonly settings: Settings) {}

  async startApi(address: { host: string; port: number }) {
    const [apiKey, webhookSecret] = [await apiKeyOf(this.settings), await webhookSecretOf(this.settings)];
    const api = await startApi(await this.keyedSettings(), await this.databaseUrl(), {
      ...address,
      apiKey,
      webhookSecret,
    });
    this.roles.push(api);
    // The database keeps an earlier secret when it is offered a generated one, and that one may have been a setting.
    const isOurs = webhookSecret.generated && api.webhookSecret === webhookSecret.value;
    return {
      url: api.url,
      apiKey,
      offerSignIn: api.offerSignIn,
      generatedWebhookSecret: isOurs ? webhookSecret.value : null,
    };
  }

  async startWorker(options: { brief?: boolean } = {}): Promise<void> {
    this.roles.push(await startWorker(await this.keyedSettings(), await this.databaseUrl(), options));
  }

  async close(): Promise<void> {
    try {
      await bounded(allFinished(this.roles.splice(0).map((role) => role.close())), CLOSE_MS);
    } finally {
      await this.stopDatabase?.();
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
      const stopWatching = watchOver(postgres, new Log(this.settings));
      this.stopDatabase = () => {
        stopWatching();
        return postgres.stop();
      };
      url = postgres.url;
    }
    await migrate(url);
    return url;
  }
}

/** BullMQ does not close while Redis is out of reach, and the database must still be stopped. */
function bounded(closing: Promise<unknown>, ms: number): Promise<unknown> {
  return Promise.race([closing, delay(ms, undefined, { ref: false })]);
}
