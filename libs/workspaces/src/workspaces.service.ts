import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, newId } from '#platform';

const FIRST_WORKSPACE = 'default';

/** A secret, and whether the operator chose it or Muster generated it. */
export interface Credential {
  value: string;
  generated: boolean;
}

@Injectable()
export class Workspaces {
  constructor(private readonly db: Database) {}

  /** The workspace that `key` opens, or null. */
  async authenticate(key: string): Promise<string | null> {
    const row = await this.db.apiKey.findUnique({ where: { hash: hashKey(key) }, select: { workspaceId: true } });
    return row?.workspaceId ?? null;
  }

  /**
   * Makes sure the first workspace exists and `apiKey` opens it, and returns its webhook secret. What the operator sets
   * replaces what was there. What Muster generated never does, so a process started without the settings cannot lock
   * out the others on the same database.
   */
  async setUpFirst(apiKey: Credential, webhookSecret: Credential): Promise<string> {
    const workspaceId = FIRST_WORKSPACE;
    const key = { hash: hashKey(apiKey.value), workspaceId, name: 'first' };
    return this.db.$transaction(async (tx) => {
      await tx.workspace.createMany({
        data: { id: workspaceId, webhookSecret: webhookSecret.value },
        skipDuplicates: true,
      });
      const workspace = await tx.workspace.update({
        where: { id: workspaceId },
        data: webhookSecret.generated ? {} : { webhookSecret: webhookSecret.value },
      });
      if (!apiKey.generated) await tx.apiKey.deleteMany({ where: { ...key, hash: { not: key.hash } } });
      await tx.apiKey.createMany({
        data: { ...key, id: newId('key'), scope: 'admin', first: true },
        skipDuplicates: true,
      });
      return workspace.webhookSecret;
    });
  }
}

// Keys are long random strings and are checked on every request, so a slow password hash would add cost only.
function hashKey(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}
