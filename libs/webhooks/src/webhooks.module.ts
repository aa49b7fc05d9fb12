import { Module } from '@nestjs/common';
import { Deliveries } from './deliveries.service.js';
import { WebhookSender } from './sender.service.js';

@Module({ providers: [Deliveries, WebhookSender], exports: [Deliveries, WebhookSender] })
export class WebhooksModule {}
