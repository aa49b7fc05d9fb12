import { resolve } from 'node:path';
import { messageOf } from '#contract';
import type { ModelSettings } from '#model';
import { AddressGuard, type OutboundProxy, type SearchPlan } from '#web';
import { defaultDataDir } from '../package-root.js';
import { readModelSettings } from './model-settings.js';
import { type Prices, readPrices } from './prices.js';
import { readProxy } from './proxy-settings.js';
import { readRenderSettings, type RenderSettings } from './render-settings.js';
import { readSearchSettings } from './search-settings.js';
import { SettingError, Variables } from './variables.js';

type Env = Record<string, string | undefined>;

/** Everything an operator can set, checked once at start. docs/settings.md describes each. */
export class Settings {
  readonly host: string;
  readonly port: number;
  readonly dataDir: string;
  /** The server that the command talks to. The server itself has no use for it. */
  readonly serverUrl: string | undefined;
  readonly databaseUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly apiKey: string | undefined;
  readonly webhookSecret: string | undefined;
  readonly encryptionKey: string | undefined;
  readonly proxy: OutboundProxy | null;
  readonly addressGuard: AddressGuard;
  readonly model: ModelSettings | null;
  readonly search: SearchPlan | null;
  readonly prices: Prices;
  readonly pageTimeoutMs: number;
  readonly pageMaxAgeMs: number;
  readonly render: RenderSettings;
  readonly workerConcurrency: number;
  readonly runTimeoutMs: number;
  readonly outageWaitMs: number;
  readonly heartbeatMs: number;
  /** Infinite unless set. */
  readonly runRetentionMs: number;
  readonly pageRetentionMs: number;
  readonly monitorMinIntervalMs: number;
  readonly corsOrigins: string[];
  readonly logLevel: string;
  readonly #env: Env;

  constructor(env: Env) {
    this.#env = env;
    const variables = new Variables(env);
    this.host = variables.text('HOST') ?? '127.0.0.1';
    this.port = variables.integer('PORT', 8787, 0, 65_535);
    this.dataDir = resolve(variables.text('MUSTER_DATA_DIR') ?? defaultDataDir((name) => variables.text(name)));
    this.serverUrl = variables.url('MUSTER_URL', ['http', 'https']);
    this.databaseUrl = variables.url('DATABASE_URL', ['postgresql', 'postgres']);
    this.redisUrl = variables.url('REDIS_URL', ['redis', 'rediss']);
    this.apiKey = variables.matching('MUSTER_API_KEY', /^[!-~]+$/, 'printable ASCII without spaces');
    this.webhookSecret = variables.matching(
      'MUSTER_WEBHOOK_SECRET',
      /^whsec_(?=.{16})(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/,
      '"whsec_" followed by base64, such as the output of `openssl rand -base64 32`',
    );
    this.encryptionKey = variables.matching(
      'MUSTER_ENCRYPTION_KEY',
      /^[!-~]{32,}$/,
      'at least 32 characters without spaces, such as the output of `openssl rand -base64 32`',
    );
    this.proxy = readProxy(variables);
    this.addressGuard = readAddressGuard(variables, this.proxy);
    this.model = readModelSettings(variables);
    this.search = readSearchSettings(variables);
    this.prices = readPrices(variables);
    this.pageTimeoutMs = variables.milliseconds('MUSTER_PAGE_TIMEOUT_SECONDS', 20);
    this.pageMaxAgeMs = variables.milliseconds('MUSTER_PAGE_MAX_AGE_SECONDS', 24 * 3600);
    this.render = readRenderSettings(variables);
    this.workerConcurrency = variables.integer(
      'MUSTER_WORKER_CONCURRENCY',
      2 * (this.model?.concurrency ?? 8),
      1,
      2000,
    );
    this.runTimeoutMs = variables.milliseconds('MUSTER_RUN_TIMEOUT_SECONDS', 6 * 3600);
    this.outageWaitMs = variables.milliseconds('MUSTER_OUTAGE_WAIT_SECONDS', 1800);
    this.heartbeatMs = variables.milliseconds('MUSTER_HEARTBEAT_SECONDS', 10);
    this.runRetentionMs = readRetention(variables, 'MUSTER_RUN_RETENTION_DAYS');
    this.pageRetentionMs = readRetention(variables, 'MUSTER_PAGE_RETENTION_DAYS');
    this.monitorMinIntervalMs = variables.milliseconds('MUSTER_MONITOR_MIN_INTERVAL_SECONDS', 3600);
    this.corsOrigins = variables.list('MUSTER_CORS_ORIGINS').map(readOrigin);
    this.logLevel =
      variables.matching(
        'MUSTER_LOG_LEVEL',
        /^(debug|info|warn|error|silent)$/,
        'debug, info, warn, error or silent',
      ) ?? 'warn';
  }

  with(more: Env): Settings {
    return new Settings({ ...this.#env, ...more });
  }
}

function readAddressGuard(variables: Variables, proxy: OutboundProxy | null): AddressGuard {
  try {
    return new AddressGuard(variables.list('MUSTER_ALLOW_HOSTS'), proxy);
  } catch (error) {
    throw new SettingError(messageOf(error));
  }
}

function readRetention(variables: Variables, name: string): number {
  return variables.text(name) ? variables.integer(name, 0, 1, 36_500) * 86_400_000 : Infinity;
}

function readOrigin(entry: string): string {
  if (entry === '*') return entry;
  const url = URL.parse(entry);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !entry.includes('*')) return url.origin;
  throw new SettingError(
    'MUSTER_CORS_ORIGINS must be * or a list of origins with no path, such as https://app.example.com.',
  );
}
