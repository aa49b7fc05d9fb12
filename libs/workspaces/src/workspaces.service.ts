import { Injectable } from '@nestjs/common';
import {
  ConflictError,
  FIRST_WORKSPACE,
  InvalidInputError,
  type NewWorkspace,
  NotFoundError,
  OWN_WORKSPACE,
  type RotatedSecret,
  type Workspace,
  type WorkspaceLimits,
} from '#contract';
import { Database, newWebhookSecret, Settings, type WorkspaceRow } from '#platform';
import { type Caller, checkOperator, isOperator } from './caller.js';
import { addKey } from './keys.js';
import { OVERLAP_SECONDS, rotateSecret } from './rotation.js';

export const WORKSPACE_ID = /^[a-z0-9][a-z0-9_-]{0,62}$/;

/** How a request names a workspace. Only the operator can see any but their own. */
export interface WorkspaceRef {
  caller: Caller;
  id: string;
}

@Injectable()
export class Workspaces {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  async find({ caller, id: asked }: WorkspaceRef): Promise<WorkspaceRow> {
    const id = asked === OWN_WORKSPACE ? caller.workspaceId : asked;
    const isVisible = id === caller.workspaceId || (isOperator(caller) && WORKSPACE_ID.test(id));
    const row = isVisible ? await this.db.workspace.findUnique({ where: { id } }) : null;
    if (!row) throw new NotFoundError('No workspace has this workspace_id.');
    return row;
  }

  async get(ref: WorkspaceRef): Promise<Workspace> {
    return present(await this.find(ref));
  }

  async list(caller: Caller): Promise<{ workspaces: Workspace[] }> {
    const where = isOperator(caller) ? {} : { id: caller.workspaceId };
    return { workspaces: (await this.db.workspace.findMany({ where, orderBy: { id: 'asc' } })).map(present) };
  }

  create(caller: Caller, id: string, limits: Partial<WorkspaceLimits>): Promise<NewWorkspace> {
    checkOperator(caller);
    if (id === OWN_WORKSPACE) throw InvalidInputError.at(['body', 'workspace_id'], `"${id}" is reserved`);
    return this.db.$transaction(async (tx) => {
      const data = { id, webhookSecret: newWebhookSecret(), ...columnsOf(limits) };
      const [row] = await tx.workspace.createManyAndReturn({ data, skipDuplicates: true });
      if (!row) throw new ConflictError(`The workspace "${id}" already exists.`);
      const admin_key = await addKey(tx, id, { name: 'admin', scope: 'admin' });
      return { ...present(row), admin_key, webhook_secret: row.webhookSecret };
    });
  }

  /** `addCreditUsd` is for a workspace that is spending, where setting a new balance could lose a charge. */
  async update(ref: WorkspaceRef, limits: Partial<WorkspaceLimits>, addCreditUsd?: number): Promise<Workspace> {
    const { id, creditUsd } = await this.find(ref);
    checkOperator(ref.caller);
    const refuse = (cause: string) => InvalidInputError.at(['body', 'add_credit_usd'], cause);
    if (addCreditUsd !== undefined && limits.credit_usd !== undefined) throw refuse('cannot be sent with credit_usd');
    if (addCreditUsd !== undefined && creditUsd === null) throw refuse('the credit is unlimited. Set credit_usd first');
    const data = { ...columnsOf(limits), ...(addCreditUsd && { creditUsd: { increment: addCreditUsd } }) };
    return present(await this.db.workspace.update({ where: { id }, data }));
  }

  async delete(ref: WorkspaceRef): Promise<Workspace> {
    const row = await this.find(ref);
    checkOperator(ref.caller);
    if (row.id === FIRST_WORKSPACE) throw new ConflictError(`The workspace "${FIRST_WORKSPACE}" cannot be deleted.`);
    const { count } = await this.db.workspace.deleteMany({
      where: { id: row.id, runs: { none: { deadline: { not: null } } } },
    });
    if (count === 0) throw new ConflictError('The workspace has active runs. Cancel them or wait for them to end.');
    return present(row);
  }

  async rotateWebhookSecret(ref: WorkspaceRef, overlapSeconds = OVERLAP_SECONDS): Promise<RotatedSecret> {
    const { id } = await this.find(ref);
    if (id === FIRST_WORKSPACE && this.settings.webhookSecret)
      throw new ConflictError('This secret comes from MUSTER_WEBHOOK_SECRET. To rotate it, change that and restart.');
    const secret = newWebhookSecret();
    const until = await rotateSecret(this.db, id, secret, overlapSeconds);
    return { webhook_secret: secret, former_secret_until: until.toISOString() };
  }
}

function columnsOf(limits: Partial<WorkspaceLimits>) {
  return {
    creditUsd: limits.credit_usd,
    maxActiveRuns: limits.max_active_runs,
    maxRunsPerHour: limits.max_runs_per_hour,
    maxStreams: limits.max_streams,
  };
}

function present(row: WorkspaceRow): Workspace {
  return {
    workspace_id: row.id,
    credit_usd: row.creditUsd?.toNumber() ?? null,
    max_active_runs: row.maxActiveRuns,
    max_runs_per_hour: row.maxRunsPerHour,
    max_streams: row.maxStreams,
    created_at: row.createdAt.toISOString(),
  };
}
