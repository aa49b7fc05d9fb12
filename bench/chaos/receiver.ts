import { Webhook } from 'standardwebhooks';
import { startReceiver } from '../../test/stand-ins/webhook-receiver.js';
import { WEBHOOK_SECRET } from '../../test/support/muster.js';
import { deferred } from '../../test/support/world.js';
import type { Arrival } from './record.js';

/** Names what a delivery is about, in a way that an event in the log can be named too. */
export function announcementKey(runId: string, timestamp: string, type: string, candidateId = ''): string {
  return `${runId} ${timestamp} ${type} ${candidateId}`.trimEnd();
}

/** A receiver that can be made to fail or stall. Only a delivery that it accepts counts as having arrived. */
export async function startMoodyReceiver(name: string, arrivals: Arrival[]) {
  let trouble: { kind: 'fail' | 'stall'; over: ReturnType<typeof deferred<void>>; met: number } | undefined;
  const server = await startReceiver(async ({ body, headers }) => {
    if (trouble) {
      trouble.met++;
      if (trouble.kind === 'stall') await trouble.over.promise;
      return [503];
    }
    const { type, timestamp, data } = new Webhook(WEBHOOK_SECRET).verify(body, headers) as {
      type: string;
      timestamp: string;
      data: Record<string, string>;
    };
    const key = announcementKey(data.findall_id ?? data.run_id, timestamp, type, data.candidate_id);
    arrivals.push({ receiver: name, key, at: Date.now() });
    return [200];
  });
  return {
    url: server.url,
    close: server.close,
    begin(kind: 'fail' | 'stall') {
      trouble = { kind, over: deferred(), met: 0 };
    },
    /** Says how many deliveries met the trouble. */
    recover(): number {
      const { over, met } = trouble!;
      trouble = undefined;
      over.resolve();
      return met;
    },
  };
}
