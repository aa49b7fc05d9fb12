import { Injectable } from '@nestjs/common';
import { ForbiddenError, type NewApiKey } from '#contract';
import { Database } from '#platform';
import { Access, Keys } from '#workspaces';
import { CODE_MINUTES, SignInCode } from './sign-in-code.js';

const KEY = { name: 'dashboard (sign-in link)', scope: 'write' } as const;
const KEPT_KEYS = 5;

/** Trades the code in the link that `serve` prints for a key. The code lives only in this process's memory. */
@Injectable()
export class SignIn {
  private offered: { code: SignInCode; adminKey: string } | undefined;

  constructor(
    private readonly db: Database,
    private readonly access: Access,
    private readonly keys: Keys,
  ) {}

  /** The link acts for `adminKey`, so it can do nothing that this key could not, and dies with it. */
  async offer(adminKey: string): Promise<string | null> {
    if ((await this.access.byKey(adminKey))?.scope !== 'admin') return null;
    this.offered = { code: new SignInCode(), adminKey };
    return this.offered.code.text;
  }

  async redeem(code: string): Promise<NewApiKey> {
    const caller = this.offered?.code.spend(code) && (await this.access.byKey(this.offered.adminKey));
    if (!caller)
      throw new ForbiddenError(
        `This sign-in link has been used or has expired: it works once, for ${CODE_MINUTES} minutes. Enter an API key, or restart the server for a new link.`,
      );
    const key = await this.keys.create({ caller, id: caller.workspaceId }, KEY);
    await this.dropOldKeys(caller.workspaceId);
    return key;
  }

  /** Deleted and not revoked, because revoked keys stay in the list and every start can add one. */
  private async dropOldKeys(workspaceId: string): Promise<void> {
    const old = await this.db.apiKey.findMany({
      where: { workspaceId, ...KEY },
      orderBy: { createdAt: 'desc' },
      skip: KEPT_KEYS,
      select: { id: true },
    });
    await this.db.apiKey.deleteMany({ where: { id: { in: old.map(({ id }) => id) } } });
  }
}
