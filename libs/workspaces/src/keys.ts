import type { ApiKey, NewApiKey, Scope } from '#contract';
import { type ApiKeyRow, newId, type Transaction } from '#platform';
import { hashOf, newSecret } from './secrets.js';

export interface KeyInput {
  name: string;
  scope: Scope;
}

export async function addKey(tx: Transaction, workspaceId: string, { name, scope }: KeyInput): Promise<NewApiKey> {
  const key = newSecret('muster');
  const row = await tx.apiKey.create({ data: { id: newId('key'), hash: hashOf(key), workspaceId, name, scope } });
  return { ...presentKey(row), key };
}

export function presentKey({ id, workspaceId, name, scope, createdAt, revokedAt }: ApiKeyRow): ApiKey {
  return {
    key_id: id,
    workspace_id: workspaceId,
    name,
    scope,
    created_at: createdAt.toISOString(),
    revoked_at: revokedAt?.toISOString() ?? null,
  };
}
