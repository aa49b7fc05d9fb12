import { type EventContent, EVERY_STATUS, type Webhook } from '#contract';
import { type DueRow, newId, type Transaction } from '#platform';

export interface Announcement {
  number: number;
  content: EventContent;
  at: Date;
}

/** Stores a delivery for each event that the webhook asks for, in the transaction that logs those events. */
export async function addToOutbox(
  tx: Transaction,
  run: { id: string; webhook: Webhook | null },
  events: Announcement[],
): Promise<DueRow[]> {
  const { id: runId, webhook } = run;
  if (!webhook) return [];
  const data = events.flatMap(({ number, content, at }) => {
    const message = toMessage(runId, content);
    if (!message || !asksFor(webhook, message.type)) return [];
    const body = JSON.stringify({ type: message.type, timestamp: at.toISOString(), data: message.data });
    return [{ id: newId('whevent'), runId, eventNumber: number, type: message.type, url: webhook.url, body, turn: 0 }];
  });
  if (data.length > 0) await tx.delivery.createMany({ data });
  return data;
}

function toMessage(runId: string, event: EventContent): { type: string; data: object } | null {
  if (event.type === 'task_run.state') return event.run.is_active ? null : { type: 'task_run.status', data: event.run };
  // The failed run that follows an error event carries the same error, and a task's progress is for its stream alone.
  if (!('data' in event)) return null;
  if (event.type === 'findall.status') return { type: `findall.run.${event.data.status.status}`, data: event.data };
  return { type: event.type, data: { ...event.data, findall_id: runId } };
}

export function asksFor({ event_types: types }: Webhook, type: string): boolean {
  const everyStatus = types.length === 0 || types.some((asked) => EVERY_STATUS.includes(asked));
  return types.includes(type) || (everyStatus && /^(?:findall\.run|task_run)\./.test(type));
}
