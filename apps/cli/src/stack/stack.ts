import { setTimeout as delay } from 'node:timers/promises';
import { allFinished } from '#contract';
import { type EmbeddedPostgres, startEmbeddedPostgres } from '#embedded/embedded-postgres';
import type { Settings } from '#platform';
import { apiKeyOf, encryptionKeyOf, webhookSecretOf } from './secrets.js';
import { tuneV8 } from './tune-v8.js';
import { watchOver } from './watchdog.js';

export type Role = 'api' | 'worker';

/** Longer than either role takes to drain, and shorter than the 30 s after which orchestrators commonly kill. */
const CLOSE_MS = 25_000;

/**
 * The parts of Muster that this process runs. Whatever has started is stopped by `close`. A role's code is imported
 * only if it runs, and while the database starts.
 */
export class Stack {
  private readonly roles: { close(): Promise<void> }[] = [];
  private postgres: EmbeddedPostgres | undefined;
  private stopWatching: (() => void) | undefined;
  private database: Promise<string> | undefined;

  constructor(private readonly settings: Settings) {
    tuneV8();
  }

  async startApi(address: { host: string; port: number }) {
    const [apiKey, webhookSecret] = [await apiKeyOf(this.settings), await webhookSecretOf(this.settings)];
    const settings = await this.keyedSettings();
    const [databaseUrl, { startApi }] = await Promise.all([this.databaseUrl(), import('#app/api')]);
    const api = await startApi(settings, databaseUrl, {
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
    const settings = await this.keyedSettings();
    const [databaseUrl, { startWorker }] = await Promise.all([this.databaseUrl(), import('#app/worker')]);
    this.roles.push(await startWorker(settings, databaseUrl, options));
  }

  async close(): Promise<void> {
    try {
      await bounded(allFinished(this.roles.splice(0).map((role) => role.close())), CLOSE_MS);
    } finally {
      // A role may have failed to load while the database was still starting.
      await this.database?.catch(() => undefined);
      this.stopWatching?.();
      await this.postgres?.stop();
    }
  }

  private async keyedSettings(): Promise<Settings> {
    return this.settings.with({ MUSTER_ENCRYPTION_KEY: (await encryptionKeyOf(this.settings)).value });
  }

  private databaseUrl(): Promise<string> {
    return (this.database ??= this.startDatabase());
  }

  private async startDatabase(): Promise<string> {
    const url = this.settings.databaseUrl ?? (this.postgres = await startEmbeddedPostgres(this.settings.dataDir)).url;
    const { Log, migrate } = await import('#platform');
    if (this.postgres) this.stopWatching = watchOver(this.postgres, new Log(this.settings));
    await migrate(url);
    return url;
  }
}

/** BullMQ does not close while Redis is out of reach, and the database must still be stopped. */
function bounded(closing: Promise<unknown>, ms: number): Promise<unknown> {
  return Promise.race([closing, delay(ms, undefined, { ref: false })]);
}
