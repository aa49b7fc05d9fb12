import { OutOfFundsError, OverQuotaError } from '#contract';
import type { Settings, Transaction } from '#platform';
import { checkCredit } from './credit.js';
import { whyUncappable } from './pricing.js';

/** Nothing says when another run will end. */
const ACTIVE_RETRY_SECONDS = 10;

interface Limits {
  credit: number | null;
  maxActive: number | null;
  maxPerHour: number | null;
  thisHour: number;
  secondsLeft: number;
}

/**
 * Refuses a run that is new, or is about to get to work, if its workspace is out of credit or over a quota. The
 * workspace's row is locked until the run commits, so the counts hold however many processes ask at once.
 */
export async function admitRun(
  tx: Transaction,
  { workspaceId, isNew, countAtWork }: { workspaceId: string; isNew: boolean; countAtWork: () => Promise<number> },
  settings: Settings,
): Promise<void> {
  const [limits] = await tx.$queryRaw<Limits[]>`
    SELECT credit_usd::float8 AS credit, max_active_runs AS "maxActive", max_runs_per_hour AS "maxPerHour",
           CASE WHEN hour_ends_at > now() THEN runs_this_hour ELSE 0 END AS "thisHour",
           coalesce(ceil(extract(epoch FROM hour_ends_at - now())), 0)::int AS "secondsLeft"
    FROM workspaces
    WHERE id = ${workspaceId} AND num_nonnulls(credit_usd, max_active_runs, max_runs_per_hour) > 0
    FOR NO KEY UPDATE`;
  if (!limits) return;
  const { credit, maxActive, maxPerHour, thisHour, secondsLeft } = limits;

  checkCredit(credit);
  const obstacle = credit !== null && whyUncappable(settings);
  if (obstacle) throw new OutOfFundsError(`The workspace runs on credit, but ${obstacle}.`);

  if (maxActive !== null && (await countAtWork()) >= maxActive) {
    const message = `The workspace's quota of active runs and tasks is ${maxActive}. Wait for one to end, or cancel one.`;
    throw new OverQuotaError(message, ACTIVE_RETRY_SECONDS);
  }

  if (maxPerHour === null || !isNew) return;
  if (thisHour >= maxPerHour)
    throw new OverQuotaError(`The workspace's quota of new runs and tasks is ${maxPerHour} an hour.`, secondsLeft);
  await tx.$executeRaw`
    UPDATE workspaces
    SET runs_this_hour = ${thisHour + 1}::int,
        hour_ends_at = CASE WHEN hour_ends_at > now() THEN hour_ends_at ELSE now() + interval '1 hour' END
    WHERE id = ${workspaceId}`;
}
