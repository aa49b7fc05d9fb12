import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { Workspaces } from '#workspaces';

export type KeyedRequest = FastifyRequest & { workspaceId: string };

/** Marks routes that need no key. Every other route needs one. */
export const Public = Reflector.createDecorator<true>();

/** The id of the workspace that the request's key opens. */
export const Workspace = createParamDecorator((_: unknown, context: ExecutionContext) => {
  return context.switchToHttp().getRequest<KeyedRequest>().workspaceId;
});

@Injectable()
export class ApiKeyGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly workspaces: Workspaces,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get<true | undefined>(Public, context.getClass())) return true;
    const request = context.switchToHttp().getRequest<KeyedRequest>();
    const key = request.headers['x-api-key'];
    if (typeof key !== 'string' || key === '')
      throw new UnauthorizedException('Send an API key in the x-api-key header.');
    const workspaceId = await this.workspaces.authenticate(key);
    if (workspaceId === null) throw new UnauthorizedException('The key in the x-api-key header is not valid.');
    request.workspaceId = workspaceId;
    return true;
  }
}
