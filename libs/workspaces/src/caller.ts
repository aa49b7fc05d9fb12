import { FIRST_WORKSPACE, ForbiddenError, type Scope, SCOPES } from '#contract';

/** Who sent a request. */
export interface Caller {
  workspaceId: string;
  /** For a token, the key that made it. */
  keyId: string;
  scope: Scope;
  maxStreams: number | null;
  token?: { runId: string; expiresAt: Date };
}

export function checkScope({ scope }: Caller, needed: Scope): void {
  if (SCOPES.indexOf(scope) < SCOPES.indexOf(needed))
    throw new ForbiddenError(`This needs a key with the ${needed} scope, and this key's scope is ${scope}.`);
}

export function isOperator({ workspaceId, scope }: Caller): boolean {
  return workspaceId === FIRST_WORKSPACE && scope === 'admin';
}

export function checkOperator(caller: Caller): void {
  if (!isOperator(caller)) throw new ForbiddenError(`This needs an admin key of the workspace "${FIRST_WORKSPACE}".`);
}
