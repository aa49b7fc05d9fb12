import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { RunRef } from '#runs';
import { type KeyedRequest, runIdIn } from '../http/api-key.guard.js';

/** The run in the path, within the key's workspace. */
export const Run = createParamDecorator((_: unknown, context: ExecutionContext): RunRef => {
  const request = context.switchToHttp().getRequest<KeyedRequest>();
  return { workspaceId: request.caller.workspaceId, id: runIdIn(request) ?? '' };
});
