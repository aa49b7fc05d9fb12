import { randomUUID } from 'node:crypto';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  ConflictError,
  type ErrorReply,
  ForbiddenError,
  InvalidInputError,
  isObject,
  messageOf,
  NotFoundError,
  NotReadyError,
  OutOfFundsError,
  OverQuotaError,
  ProviderError,
} from '#contract';
import { isDatabaseOutage, Log } from '#platform';
import { logFields } from './request-log.js';

@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const fields = { ref_id: sendError(reply, error), status: reply.statusCode, ...logFields(reply.request) };
    if (fields.status === 500) this.log.error('A request failed', error, fields);
    else if (fields.status > 500) this.log.warn('A request failed', error, fields);
    // The message of a refusal may repeat the URL or the body.
    else this.log.info('A request was refused', fields);
  }
}

/** Sends an error in the contract's shape, and returns its `ref_id`. */
export function sendError(reply: FastifyReply, error: unknown): string {
  const status = statusOf(error);
  const body: ErrorReply = {
    type: 'error',
    error: { ref_id: randomUUID(), message: describe(error, status, reply), detail: null },
  };
  if (error instanceof InvalidInputError) {
    // Parallel documents two shapes of 422, and clients read one or the other.
    body.detail = error.problems;
    body.error.detail = { errors: error.problems.map((problem) => ({ ...problem })) };
  }
  // Without this header Parallel's SDKs repeat a 409 or a 502 twice.
  if (status === 409 || status === 502) reply.header('x-should-retry', 'false');
  if (error instanceof OverQuotaError) reply.header('retry-after', Math.max(1, error.retryAfterSeconds));
  // Fastify would hang up, and a client that is still sending would see a broken pipe in place of this reply.
  if (status === 413) reply.removeHeader('connection');
  void reply.status(status).type('application/json').send(body);
  return body.error.ref_id;
}

function statusOf(error: unknown): number {
  if (error instanceof InvalidInputError) return 422;
  if (error instanceof OutOfFundsError) return 402;
  if (error instanceof ForbiddenError) return 403;
  if (error instanceof NotFoundError) return 404;
  if (error instanceof NotReadyError) return 408;
  if (error instanceof ConflictError) return 409;
  if (error instanceof OverQuotaError) return 429;
  if (error instanceof ProviderError) return error.reach === 'transient' ? 503 : 502;
  if (isDatabaseOutage(error)) return 503;
  if (error instanceof HttpException) return error.getStatus();
  // Fastify's own refusals.
  return isObject(error) && typeof error.statusCode === 'number' ? error.statusCode : 500;
}

function describe(error: unknown, status: number, reply: FastifyReply): string {
  if (status === 413) return `body: must be at most ${reply.request.routeOptions.bodyLimit / 2 ** 20} MiB`;
  if (isDatabaseOutage(error)) return 'The database cannot be reached. Try again shortly.';
  return status === 500 ? 'An internal error occurred. The server has logged it under this ref_id.' : messageOf(error);
}
