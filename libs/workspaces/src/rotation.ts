import type { Transaction } from '#platform';

export const OVERLAP_SECONDS = 24 * 3600;

/** The former secret signs as well until the time returned, so receivers can change over without missing a delivery. */
export async function rotateSecret(tx: Transaction, id: string, secret: string, overlapSeconds: number): Promise<Date> {
  const until = new Date(Date.now() + overlapSeconds * 1000);
  await tx.$executeRaw`
    UPDATE workspaces SET webhook_secret = ${secret}, former_secret = webhook_secret, former_secret_until = ${until}
    WHERE id = ${id} AND webhook_secret <> ${secret}`;
  return until;
}
