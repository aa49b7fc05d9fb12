import { createHash } from 'node:crypto';
import {
  applyDecorators,
  type CallHandler,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { catchError, type Observable, of } from 'rxjs';
import { InvalidInputError, LIMITS } from '#contract';
import { digest } from '#platform';
import { type IdempotencyKey, IdempotencyRecords } from '#runs';
import type { KeyedRequest } from './api-key.guard.js';

type RepeatableRequest = KeyedRequest & { idempotency?: IdempotencyKey };

/** Answers a repeated request with the reply that the first one got. A request that was refused leaves no record. */
@Injectable()
class Replay implements NestInterceptor {
  constructor(private readonly records: IdempotencyRecords) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<RepeatableRequest>();
    const idempotency = (request.idempotency = receiptFor(request));
    if (!idempotency) return next.handle();
    const replay = async () => {
      const json = await this.records.earlierReply(idempotency);
      if (json)
        context
          .switchToHttp()
          .getResponse<FastifyReply>()
          .type('application/json')
          .header('idempotent-replayed', 'true');
      return json;
    };
    const earlier = await replay();
    if (earlier) return of(earlier);
    // A twin that arrived at the same time and committed first makes this request fail, in one way or another.
    return next.handle().pipe(
      catchError(async (error: unknown) => {
        const twin = await replay();
        if (!twin) throw error;
        return twin;
      }),
    );
  }
}

function receiptFor({ headers, caller, url, body }: KeyedRequest): IdempotencyKey | undefined {
  const key = String(headers['idempotency-key'] ?? '');
  if (key === '') return undefined;
  if (key.length > LIMITS.idempotencyKeyChars)
    throw InvalidInputError.at(
      ['header', 'Idempotency-Key'],
      `must be at most ${LIMITS.idempotencyKeyChars} characters`,
    );
  const request = createHash('sha256')
    .update(`${url.replace(/\/?(\?.*)?$/s, '')}\n`)
    .update(Buffer.isBuffer(body) ? body : '');
  return { id: digest(caller.workspaceId, key), request: request.digest('hex') };
}

/** Marks a route that takes an Idempotency-Key. Its use case must keep its reply under the key that `@Once()` hands it. */
export const Idempotent = applyDecorators(
  UseInterceptors(Replay),
  ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'A repeat gets the first reply and does nothing.',
  }),
);

export const Once = createParamDecorator((_: unknown, context: ExecutionContext) => {
  return context.switchToHttp().getRequest<RepeatableRequest>().idempotency;
});
