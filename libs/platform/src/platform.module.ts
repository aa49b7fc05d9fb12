import { BullModule } from '@nestjs/bullmq';
import { type DynamicModule, Module } from '@nestjs/common';
import { type ConnectionOptions, createPostgresBackend, setDefaultBackendFactory } from 'bullmq';
import { Database, DATABASE_URL } from './database.js';
import { JobQueue, QUEUES } from './job-queue.js';
import { Log } from './log.js';
import { Fleet, type Role, ROLE } from './metrics/fleet.js';
import { Metrics } from './metrics/metrics.js';
import { Notifications } from './notifications.js';
import { Readiness } from './readiness.js';
import { Settings } from './settings/settings.js';

const SERVICES = [Log, Metrics, Database, Notifications, JobQueue, Readiness, Fleet];

@Module({})
export class PlatformModule {
  static forRoot(settings: Settings, databaseUrl: string, role: Role): DynamicModule {
    return {
      module: PlatformModule,
      global: true,
      imports: [
        BullModule.forRoot({ connection: selectQueueBackend(settings.redisUrl, databaseUrl) }),
        BullModule.registerQueue(...Object.values(QUEUES).map((name) => ({ name }))),
      ],
      providers: [
        { provide: Settings, useValue: settings },
        { provide: DATABASE_URL, useValue: databaseUrl },
        { provide: ROLE, useValue: role },
        ...SERVICES,
      ],
      exports: [Settings, ...SERVICES],
    };
  }
}

function selectQueueBackend(redisUrl: string | undefined, databaseUrl: string): ConnectionOptions {
  if (redisUrl) return { url: redisUrl };
  setDefaultBackendFactory(createPostgresBackend);
  return { connectionString: databaseUrl, migrate: true, max: 4 };
}
