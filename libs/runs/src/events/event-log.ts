import type { EventContent } from '#contract';
import { eventId, Prisma } from '#platform';

export interface LoggedEvent {
  number: number;
  type: string;
  json: string;
}

export function toLoggedEvent(runId: string, number: number, content: EventContent, at: Date): LoggedEvent {
  const { type, ...rest } = content;
  const json = JSON.stringify({ type, timestamp: at.toISOString(), event_id: eventId(runId, number), ...rest });
  // JSON allows these line separators unescaped, but some line readers split on them.
  const escape = (separator: string) => `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { number, type, json: json.replace(/[\u0085\u2028\u2029]/g, escape) };
}

/** The caller holds the run's row lock, which is what makes events commit in the order of their numbers. */
export function insertEvents(runId: string, events: LoggedEvent[]): Prisma.Sql {
  const column = <Name extends keyof LoggedEvent>(name: Name) => events.map((event) => event[name]);
  return Prisma.sql`
    INSERT INTO events (run_id, number, type, json)
    SELECT ${runId}, * FROM unnest(${column('number')}::int[], ${column('type')}::text[], ${column('json')}::text[])`;
}
