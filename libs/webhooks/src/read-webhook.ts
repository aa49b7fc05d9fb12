import { InvalidInputError, type Webhook } from '#contract';
import type { AddressGuard } from '#web';

export interface WebhookInput {
  url: string;
  event_types?: string[];
}

export function readWebhook({ url, event_types = [] }: WebhookInput, guard: AddressGuard): Webhook {
  const refusal = guard.refusal(url);
  if (refusal) throw InvalidInputError.at(['body', 'webhook', 'url'], refusal);
  return { url, event_types };
}
