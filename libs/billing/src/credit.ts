import { type Bill, OutOfFundsError } from '#contract';
import type { Transaction } from '#platform';

/** Null if the workspace may spend without limit. */
export async function creditOf(db: Transaction, workspaceId: string): Promise<number | null> {
  const row = await db.workspace.findUnique({ where: { id: workspaceId }, select: { creditUsd: true } });
  return row?.creditUsd?.toNumber() ?? null;
}

export function checkCredit(creditUsd: number | null): void {
  if (creditUsd !== null && creditUsd <= 0)
    throw new OutOfFundsError('The workspace has no credit left. Ask its operator for more.');
}

/** A workspace without credit is not locked, so its runs do not wait for each other. */
export async function debit(tx: Transaction, workspaceId: string, { cost_usd }: Bill): Promise<void> {
  if (!cost_usd) return;
  await tx.workspace.updateMany({
    where: { id: workspaceId, creditUsd: { not: null } },
    data: { creditUsd: { decrement: cost_usd } },
  });
}
