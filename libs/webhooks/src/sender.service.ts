import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Agent, request } from 'undici';
import { type DeliveryAttempt, messageOf } from '#contract';
import { Database, type DueRow, JobQueue, Settings } from '#platform';
import { guardedAgent } from '#web';
import { afterAttempt } from './retry-schedule.js';
import { signedHeaders } from './signature.js';

const REPLY_TIMEOUT_MS = 15_000;
const CLAIM_SECONDS = 25;

interface Claimed extends DueRow {
  url: string;
  body: string;
  /** The workspace's secret and, just after a rotation, the one before. */
  secrets: string[];
  earlierAttempts: number;
  createdAt: Date;
}

@Injectable()
export class WebhookSender implements OnApplicationShutdown {
  private readonly agent: Agent;

  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    settings: Settings,
  ) {
    this.agent = guardedAgent(settings.addressGuard);
  }

  /** Makes the next attempt at a delivery, if one is due. */
  async send(id: string): Promise<void> {
    const delivery = await this.claim(id);
    if (!delivery) return;
    const { attempt, retryAfterMs } = await this.post(delivery);
    const next = afterAttempt({
      statusCode: attempt.status_code,
      retryAfterMs,
      attempts: delivery.earlierAttempts + 1,
      ageMs: Date.now() - delivery.createdAt.getTime(),
    });
    const waitMs = next.status === 'pending' ? next.waitMs : null;
    await this.db.$executeRaw`
      UPDATE deliveries
      SET status = ${next.status}::delivery_status,
          attempts = attempts || ${JSON.stringify([attempt])}::jsonb,
          due_at = now() + ${waitMs}::int * interval '1 millisecond'
      WHERE id = ${id} AND turn = ${delivery.turn}`;
    if (waitMs !== null) this.jobs.wake('deliveries', [delivery], waitMs);
  }

  /** Queues every delivery that is due. One whose job is already queued gets no second job. */
  async sweep(): Promise<void> {
    const due = await this.db.$queryRaw<DueRow[]>`
      SELECT id, turn FROM deliveries WHERE due_at <= now() ORDER BY due_at LIMIT 1000`;
    this.jobs.wake('deliveries', due);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.agent.destroy();
  }

  private async claim(id: string): Promise<Claimed | undefined> {
    const [claimed] = await this.db.$queryRaw<Claimed[]>`
      UPDATE deliveries d
      SET turn = turn + 1, due_at = now() + ${CLAIM_SECONDS}::int * interval '1 second'
      FROM runs r JOIN workspaces w ON w.id = r.workspace_id
      WHERE d.id = ${id} AND d.due_at <= now() AND r.id = d.run_id
      RETURNING d.id, d.turn, d.url, d.body,
                array_remove(ARRAY[w.webhook_secret, CASE WHEN w.former_secret_until > now() THEN w.former_secret END], NULL) AS secrets,
                jsonb_array_length(d.attempts) AS "earlierAttempts", d.created_at AS "createdAt"`;
    return claimed;
  }

  private async post({ id, url, body, secrets }: Claimed): Promise<{ attempt: DeliveryAttempt; retryAfterMs: number }> {
    const at = new Date();
    const signal = AbortSignal.timeout(REPLY_TIMEOUT_MS);
    const attempt = (statusCode: number | null, error: string | null) => ({
      at: at.toISOString(),
      duration_ms: Date.now() - at.getTime(),
      status_code: statusCode,
      error,
    });
    try {
      const reply = await request(url, {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          'user-agent': 'Muster',
          ...signedHeaders(secrets, id, body, at),
        },
        body,
        dispatcher: this.agent,
        signal,
      });
      // The status is the answer. The body is drained only so that the connection can be used again.
      await reply.body.dump().catch(() => undefined);
      return { attempt: attempt(reply.statusCode, null), retryAfterMs: requestedWaitMs(reply.headers['retry-after']) };
    } catch (error) {
      const cause = signal.aborted ? `No reply within ${REPLY_TIMEOUT_MS / 1000} s.` : messageOf(error);
      return { attempt: attempt(null, cause || 'Could not connect.'), retryAfterMs: 0 };
    }
  }
}

function requestedWaitMs(retryAfter: string | string[] | undefined): number {
  const text = String(retryAfter);
  return (/^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()) || 0;
}
