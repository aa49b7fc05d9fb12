import { Webhook } from 'standardwebhooks';

/**
 * Signs twice with each secret. Standard Webhooks verifiers use the decoded secret as the key; Parallel's older samples
 * use the secret's text. Both kinds accept a header in which any one signature fits.
 */
export function signedHeaders(secrets: string[], id: string, body: string, at: Date): Record<string, string> {
  const signers = secrets.flatMap((secret) => [
    new Webhook(secret),
    new Webhook(new TextEncoder().encode(secret), { format: 'raw' }),
  ]);
  return {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(at.getTime() / 1000)),
    'webhook-signature': signers.map((signer) => signer.sign(id, at, body)).join(' '),
  };
}
