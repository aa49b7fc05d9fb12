import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { isObject, messageOf } from '#contract';
import { Log, Metrics, PlatformModule, SettingError, type Settings } from '#platform';
import { Access, type Credential, FirstWorkspace } from '#workspaces';
import { ApiModule } from './api.module.js';
import { DashboardModule } from './dashboard/dashboard.module.js';
import { isLoopback } from './dashboard/local-request.js';
import { serveDashboard } from './dashboard/page.js';
import { SignIn } from './dashboard/sign-in.service.js';
import { refuseStrangersEarly } from './http/api-key.guard.js';
import { allowOrigins } from './http/cors.js';
import { createFastifyAdapter } from './http/fastify.js';
import { serveOpenApi } from './http/openapi.js';
import { observeRequests } from './http/request-log.js';

export interface Api {
  url: string;
  /** The secret that signs the first workspace's webhooks. */
  webhookSecret: string;
  /** A link that signs in to the dashboard once. Null unless the server listens on loopback alone. */
  offerSignIn: () => Promise<string | null>;
  close(): Promise<void>;
}

export async function startApi(
  settings: Settings,
  databaseUrl: string,
  { host, port, ...first }: { host: string; port: number; apiKey: Credential; webhookSecret: Credential },
): Promise<Api> {
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: ApiModule, imports: [PlatformModule.forRoot(settings, databaseUrl, 'api'), DashboardModule] },
    createFastifyAdapter(),
    { bodyParser: false, abortOnError: false, logger: new Log(settings).forNest() },
  );
  try {
    observeRequests(app.getHttpAdapter().getInstance(), app.get(Log), app.get(Metrics));
    await allowOrigins(app, settings.corsOrigins);
    refuseStrangersEarly(app.getHttpAdapter().getInstance(), app.get(Access));
    serveOpenApi(app);
    await serveDashboard(app.getHttpAdapter().getInstance());
    const webhookSecret = await app.get(FirstWorkspace).setUp(first.apiKey, first.webhookSecret);
    await app.listen(port, host);
    const bound = app.getHttpServer().address() as AddressInfo;
    const url = urlOf(bound);
    const offerSignIn = async () => {
      const code = isLoopback(bound.address) ? await app.get(SignIn).offer(first.apiKey.value) : null;
      return code && `${url}/#/sign-in/${code}`;
    };
    return { url, webhookSecret, offerSignIn, close: () => app.close() };
  } catch (error) {
    await app.close();
    if (!isObject(error) || (error.syscall !== 'listen' && error.syscall !== 'getaddrinfo')) throw error;
    const cause = error.code === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new SettingError(`Cannot listen on ${host}:${port}: ${cause}. Set HOST or PORT.`);
  }
}

function urlOf({ address, port }: AddressInfo): string {
  const host = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
