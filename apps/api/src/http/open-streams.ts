import type { ServerResponse } from 'node:http';
import {
  applyDecorators,
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  type OnModuleDestroy,
  UseInterceptors,
} from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Observable } from 'rxjs';
import { StreamQuota } from '#billing';
import { Chore, Log, Metrics } from '#platform';
import { Access, type Caller } from '#workspaces';
import { callerIn, OrToken } from './api-key.guard.js';

const RECHECK_MS = 2_000;

/** Holds event streams to their workspace's quota, and cuts off those whose key or token has stopped being valid. */
@Injectable()
class OpenStreams implements NestInterceptor, OnModuleDestroy {
  private readonly open = new Map<ServerResponse, Caller>();
  private readonly recheck: Chore;

  constructor(
    private readonly quota: StreamQuota,
    private readonly access: Access,
    private readonly metrics: Metrics,
    log: Log,
  ) {
    this.recheck = new Chore(log, 'check the keys of open streams', () => this.cutOffLapsed()).every(RECHECK_MS);
  }

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const [caller, reply] = [callerIn(context), context.switchToHttp().getResponse<FastifyReply>()];
    const release = caller.maxStreams === null ? null : await this.quota.take(caller.workspaceId, caller.maxStreams);
    const response = reply.raw;
    const close = () => {
      this.open.delete(response);
      this.metrics.streams.dec();
      void release?.();
    };
    this.open.set(response, caller);
    this.metrics.streams.inc();
    if (response.closed) close();
    else response.once('close', close);
    // A stream is written past Fastify, which would otherwise send the CORS headers.
    for (const [name, value] of Object.entries(reply.getHeaders())) if (value) response.setHeader(name, value);
    return next.handle();
  }

  onModuleDestroy(): Promise<void> {
    return this.recheck.stop();
  }

  /** One query, however many streams there are. */
  private async cutOffLapsed(): Promise<void> {
    const streams = [...this.open];
    if (streams.length === 0) return;
    const standing = await this.access.standing([...new Set(streams.map(([, { keyId }]) => keyId))]);
    for (const [response, { keyId, token }] of streams)
      if (!standing.has(keyId) || (token && token.expiresAt < new Date())) response.destroy();
  }
}

/** Marks a route that answers with an event stream. */
export const Streamed = applyDecorators(
  OrToken,
  UseInterceptors(OpenStreams),
  ApiHeader({ name: 'Last-Event-ID', required: false }),
);
