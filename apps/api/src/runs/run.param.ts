import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { RunRef } from '#runs';
import type { KeyedRequest } from '../http/api-key.guard.js';

/** The run in the path, within the key's workspace. */
export const Run = createParamDecorator((_: unknown, context: ExecutionContext): RunRef => {
  const { workspaceId, params } = context
    .switchToHttp()
    .getRequest<KeyedRequest & { params: { findall_id?: string; run_id?: string } }>();
  return { workspaceId, id: params.findall_id ?? params.run_id ?? '' };
});
