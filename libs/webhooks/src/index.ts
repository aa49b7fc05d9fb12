export { Deliveries } from './deliveries.service.js';
export {
  addMonitorDeliveries,
  addToOutbox,
  type Announcement,
  asksFor,
  dropSettledDeliveries,
  type Message,
} from './outbox.js';
export { readWebhook, type WebhookInput } from './read-webhook.js';
export { WebhookSender } from './sender.service.js';
export { WebhooksModule } from './webhooks.module.js';
