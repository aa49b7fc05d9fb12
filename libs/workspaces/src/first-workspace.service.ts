import { Injectable } from '@nestjs/common';
import { FIRST_WORKSPACE } from '#contract';
import { Database, newId } from '#platform';
import { OVERLAP_SECONDS, rotateSecret } from './rotation.js';
import { hashOf } from './secrets.js';

/** A secret, and whether the operator chose it or Muster generated it. */
export interface Credential {
  value: string;
  generated: boolean;
}

@Injectable()
export class FirstWorkspace {
  constructor(private readonly db: Database) {}

  /**
   * Makes sure that the first workspace exists and has `apiKey`, and returns its webhook secret. What the operator sets
   * replaces what was there. What Muster generated never does, so a process started without the settings cannot lock
   * out the others on the same database.
   */
  setUp(apiKey: Credential, webhookSecret: Credential): Promise<string> {
    const [id, hash] = [FIRST_WORKSPACE, hashOf(apiKey.value)];
    return this.db.$transaction(async (tx) => {
      await tx.workspace.createMany({ data: { id, webhookSecret: webhookSecret.value }, skipDuplicates: true });
      await tx.$executeRaw`SELECT FROM workspaces WHERE id = ${id} FOR NO KEY UPDATE`;
      if (!webhookSecret.generated) await rotateSecret(tx, id, webhookSecret.value, OVERLAP_SECONDS);

      const first = { workspaceId: id, first: true, revokedAt: null };
      const known = await tx.apiKey.findUnique({ where: { hash } });
      if (!known) await tx.apiKey.create({ data: { ...first, id: newId('key'), hash, name: 'first', scope: 'admin' } });
      // A key that was issued or revoked through the API stays what it is, even if it turns up in MUSTER_API_KEY.
      const replaces = !apiKey.generated && (!known || (known.first && !known.revokedAt));
      if (replaces) await tx.apiKey.deleteMany({ where: { ...first, hash: { not: hash } } });
      return (await tx.workspace.findUniqueOrThrow({ where: { id } })).webhookSecret;
    });
  }
}
