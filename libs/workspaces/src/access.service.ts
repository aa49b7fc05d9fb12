import { Injectable } from '@nestjs/common';
import { NotFoundError, type Token } from '#contract';
import { Database, lookUpBy } from '#platform';
import type { Caller } from './caller.js';
import { hashOf, newSecret } from './secrets.js';

/** Says whose a key or a token is. Nothing is cached, so a revocation holds at once in every process. */
@Injectable()
export class Access {
  private readonly keys = lookUpBy<{ hash: string; caller: Caller }>(
    ({ hash }) => hash,
    (hashes) => this.db.$queryRaw`
      SELECT hash, json_build_object('workspaceId', w.id, 'keyId', k.id, 'scope', k.scope, 'maxStreams', w.max_streams) AS caller
      FROM api_keys k JOIN workspaces w ON w.id = k.workspace_id
      WHERE k.hash = ANY(${hashes}) AND k.revoked_at IS NULL`,
  );

  constructor(private readonly db: Database) {}

  async byKey(key: string): Promise<Caller | undefined> {
    return (await this.keys.add(hashOf(key)))?.caller;
  }

  async byToken(token: string): Promise<Caller | undefined> {
    const row = await this.db.token.findUnique({
      where: { hash: hashOf(token), expiresAt: { gt: new Date() }, key: { revokedAt: null } },
      include: { key: { select: { workspace: { select: { id: true, maxStreams: true } } } } },
    });
    if (!row) return undefined;
    const { keyId, runId, expiresAt, key } = row;
    const { id: workspaceId, maxStreams } = key.workspace;
    return { workspaceId, keyId, scope: 'read', maxStreams, token: { runId, expiresAt } };
  }

  /** Those of these keys that have been neither revoked nor replaced. */
  async standing(keyIds: string[]): Promise<Set<string>> {
    const rows = await this.db.apiKey.findMany({
      where: { id: { in: keyIds }, revokedAt: null },
      select: { id: true },
    });
    return new Set(rows.map(({ id }) => id));
  }

  async issueToken({ workspaceId, keyId }: Caller, runId: string, seconds: number): Promise<Token> {
    if ((await this.db.run.count({ where: { id: runId, workspaceId } })) === 0)
      throw new NotFoundError('No run or task has this id.');
    const [token, expiresAt] = [newSecret('token'), new Date(Date.now() + seconds * 1000)];
    await this.db.token.create({ data: { hash: hashOf(token), keyId, runId, expiresAt } });
    return { token, run_id: runId, expires_at: expiresAt.toISOString() };
  }
}
