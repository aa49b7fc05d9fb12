import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiSecurity } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ForbiddenError, NotFoundError, type Scope } from '#contract';
import { Access, type Caller, checkScope } from '#workspaces';

/** Not worth a second look-up of the key. */
const SMALL_BODY_BYTES = 2 ** 16;

export type KeyedRequest = FastifyRequest & { caller: Caller };

/** Marks routes that need no key. Every other route needs one. */
export const Public = Reflector.createDecorator<true>();

/** The scope that a route needs. Without this it is `read` for a GET and `write` for anything else. */
export const Needs = Reflector.createDecorator<Scope>();

const TakesToken = Reflector.createDecorator<true>();

/** Marks a route that a token for its run also opens. */
export const OrToken = applyDecorators(TakesToken(true), ApiSecurity('token'));

export const Who = createParamDecorator((_: unknown, context: ExecutionContext) => callerIn(context));

/** The id of the workspace that the request's key opens. */
export const Workspace = createParamDecorator((_: unknown, context: ExecutionContext) => callerIn(context).workspaceId);

export function callerIn(context: ExecutionContext): Caller {
  return context.switchToHttp().getRequest<KeyedRequest>().caller;
}

export function runIdIn({ params }: FastifyRequest): string | undefined {
  const { findall_id, run_id } = (params ?? {}) as Partial<Record<string, string>>;
  return findall_id ?? run_id;
}

@Injectable()
export class ApiKeyGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly access: Access,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = [context.getHandler(), context.getClass()];
    if (this.reflector.getAllAndOverride<true | undefined>(Public, route)) return true;
    const request = context.switchToHttp().getRequest<KeyedRequest>();
    const caller = (request.caller = await identify(request, this.access));

    if (caller.token) {
      if (!this.reflector.getAllAndOverride<true | undefined>(TakesToken, route))
        throw new ForbiddenError("A token only reads its run's status, schema, results and events. Send an API key.");
      if (caller.token.runId !== runIdIn(request)) throw new NotFoundError('The token is for another run.');
    }
    const reads = request.method === 'GET' || request.method === 'HEAD';
    checkScope(caller, this.reflector.getAllAndOverride<Scope | undefined>(Needs, route) ?? (reads ? 'read' : 'write'));
    return true;
  }
}

/** Guards run only once the body is in memory, so without this a stranger could fill that with uploads. */
export function refuseStrangersEarly(fastify: FastifyInstance, access: Access): void {
  fastify.addHook('preParsing', async (request) => {
    const { 'content-length': length = 0, 'transfer-encoding': chunked } = request.headers;
    if (chunked ?? Number(length) > SMALL_BODY_BYTES) await identify(request, access);
  });
}

async function identify({ headers, query }: FastifyRequest, access: Access): Promise<Caller> {
  // Prometheus, among others, can send a key only as a bearer token.
  const key = String(headers['x-api-key'] ?? '') || /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const { token } = query as { token?: unknown };
  if (key) return (await access.byKey(key)) ?? refuse('The API key is not valid, or has been revoked.');
  if (typeof token !== 'string' || token === '') return refuse('Send an API key in the x-api-key header.');
  return (await access.byToken(token)) ?? refuse('The token is not valid, or has expired.');
}

function refuse(message: string): never {
  throw new UnauthorizedException(message);
}
