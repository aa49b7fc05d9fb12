import { type EventContent, EVERY_STATUS, type Webhook } from '#contract';
import { type DueRow, newId, type Transaction } from '#platform';

export interface Message {
  type: string;
  data: object;
}

export interface Announcement {
  number: number;
  content: EventContent;
  at: Date;
}

/** Stores a delivery for each event that the webhook asks for, in the transaction that logs those events. */
export async function addToOutbox(
  tx: Transaction,
  run: { id: string; workspaceId: string; webhook: Webhook | null },
  events: Announcement[],
): Promise<DueRow[]> {
  const { id: runId, workspaceId, webhook } = run;
  if (!webhook) return [];
  const data = events.flatMap(({ number, content, at }) => {
    const message = toMessage(runId, content);
    if (!message || !asksFor(webhook, message.type)) return [];
    return [{ ...rowOf(message, at), workspaceId, runId, eventNumber: number, url: webhook.url }];
  });
  if (data.length > 0) await tx.delivery.createMany({ data });
  return data;
}

/** The same for a monitor, whose deliveries are numbered on from `lastDelivery`. */
export async function addMonitorDeliveries(
  tx: Transaction,
  {
    id: monitorId,
    workspaceId,
    url,
    lastDelivery,
  }: { id: string; workspaceId: string; url: string; lastDelivery: number },
  messages: Message[],
): Promise<DueRow[]> {
  const data = messages.map((message, index) => ({
    ...rowOf(message, new Date()),
    workspaceId,
    monitorId,
    eventNumber: lastDelivery + index + 1,
    url,
  }));
  await tx.delivery.createMany({ data });
  return data;
}

export async function dropSettledDeliveries(tx: Transaction, runId: string): Promise<void> {
  await tx.delivery.deleteMany({ where: { runId, dueAt: null } });
}

function rowOf({ type, data }: Message, at: Date) {
  return { id: newId('whevent'), type, body: JSON.stringify({ type, timestamp: at.toISOString(), data }), turn: 0 };
}

function toMessage(runId: string, event: EventContent): Message | null {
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
