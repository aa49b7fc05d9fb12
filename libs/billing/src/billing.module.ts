import { Module } from '@nestjs/common';
import { Meters } from './meters.service.js';
import { StreamQuota } from './stream-quota.service.js';

@Module({ providers: [Meters, StreamQuota], exports: [Meters, StreamQuota] })
export class BillingModule {}
