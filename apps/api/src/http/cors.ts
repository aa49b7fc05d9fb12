import cors from '@fastify/cors';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/** Lets pages from these origins call the API. There are no cookies, so an origin gains nothing without a key or token. */
export async function allowOrigins(app: NestFastifyApplication, origins: string[]): Promise<void> {
  if (origins.length === 0) return;
  await app.register(cors, {
    origin: origins,
    methods: ['GET', 'POST', 'PATCH', 'DELETE'],
    exposedHeaders: ['retry-after', 'x-should-retry', 'idempotent-replayed', 'content-disposition'],
    strictPreflight: false,
    maxAge: 3_600,
  });
}
