import { isObject, type Spending } from '#contract';
import { complaintOf } from '../service/complaint.js';
import { diagnoseByStatus } from '../service/diagnosis.js';
import type { HttpReply } from '../service/reply.js';
import type { Hits, Provider, SearchFailure } from './provider.js';

export type Outcome = Hits | SearchFailure;

export function outcomeOf(provider: Provider, reply: HttpReply): Outcome {
  const complaint = complaintOf(reply);
  if (complaint) {
    return {
      cause: diagnoseByStatus(complaint),
      detail: [complaint.status, isWebPage(reply) ? '' : complaint.message || complaint.codes]
        .filter(Boolean)
        .join(': '),
      retryAfterMs: complaint.retryAfterMs,
      ...provider.explain?.(complaint, reply),
    };
  }
  const read = isObject(reply.body) ? provider.read(reply.body) : undefined;
  return read ?? { cause: isWebPage(reply) ? 'address' : 'outage', detail: 'its reply is not a list of results' };
}

/** Undefined if the reply was not billed. */
export function usageOf(provider: Provider, { body }: HttpReply, outcome: Outcome): Spending | undefined {
  if (provider.usageOf) return isObject(body) ? provider.usageOf(body) : undefined;
  return 'hits' in outcome ? { searches: 1 } : undefined;
}

function isWebPage({ body }: HttpReply): boolean {
  return typeof body === 'string' && body.trimStart().startsWith('<');
}
