import { Injectable } from '@nestjs/common';
import { type ApiKey, ConflictError, FIRST_WORKSPACE, type NewApiKey, NotFoundError } from '#contract';
import { Database, isId } from '#platform';
import { addKey, type KeyInput, presentKey } from './keys.js';
import { type WorkspaceRef, Workspaces } from './workspaces.service.js';

@Injectable()
export class Keys {
  constructor(
    private readonly db: Database,
    private readonly workspaces: Workspaces,
  ) {}

  async create(ref: WorkspaceRef, input: KeyInput): Promise<NewApiKey> {
    return addKey(this.db, (await this.workspaces.find(ref)).id, input);
  }

  async list(ref: WorkspaceRef): Promise<{ keys: ApiKey[] }> {
    const { id: workspaceId } = await this.workspaces.find(ref);
    const rows = await this.db.apiKey.findMany({ where: { workspaceId }, orderBy: { createdAt: 'asc' } });
    return { keys: rows.map(presentKey) };
  }

  async revoke(ref: WorkspaceRef, id: string): Promise<ApiKey> {
    const { id: workspaceId } = await this.workspaces.find(ref);
    return this.db.$transaction(async (tx) => {
      // Two admin keys must not revoke each other at once.
      await tx.$executeRaw`SELECT FROM workspaces WHERE id = ${workspaceId} FOR NO KEY UPDATE`;
      const key = isId('key', id) ? await tx.apiKey.findUnique({ where: { id, workspaceId } }) : null;
      if (!key) throw new NotFoundError('No key of this workspace has this key_id.');
      const revoked = await tx.apiKey.update({ where: { id }, data: { revokedAt: key.revokedAt ?? new Date() } });
      const admins = await tx.apiKey.count({ where: { workspaceId, scope: 'admin', revokedAt: null } });
      if (workspaceId === FIRST_WORKSPACE && admins === 0)
        throw new ConflictError("This is the operator's last admin key. Create another before you revoke it.");
      return presentKey(revoked);
    });
  }
}
