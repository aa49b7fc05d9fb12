import { randomBytes, randomUUID } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isObject } from '#contract';
import type { Settings } from '#platform';
import { newWebhookSecret } from '#settings/webhook-secret';

export interface Secret {
  value: string;
  generated: boolean;
}

export function apiKeyOf({ apiKey, dataDir }: Settings): Promise<Secret> {
  return setOrKept(apiKey, dataDir, 'api-key', `muster_${randomBytes(24).toString('hex')}`);
}

export function webhookSecretOf({ webhookSecret, dataDir }: Settings): Promise<Secret> {
  return setOrKept(webhookSecret, dataDir, 'webhook-secret', newWebhookSecret());
}

export function encryptionKeyOf({ encryptionKey, dataDir }: Settings): Promise<Secret> {
  return setOrKept(encryptionKey, dataDir, 'encryption-key', randomBytes(32).toString('base64'));
}

async function setOrKept(set: string | undefined, dataDir: string, name: string, fresh: string): Promise<Secret> {
  if (set !== undefined) return { value: set, generated: false };
  const file = join(dataDir, name);
  const draft = `${file}.${randomUUID()}`;
  await mkdir(dataDir, { recursive: true });
  await writeFile(draft, `${fresh}\n`, { mode: 0o600 });
  try {
    // A link appears whole or not at all, so processes that start together agree on one secret.
    await link(draft, file);
  } catch (error) {
    if (!isObject(error) || error.code !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
  const value = (await readFile(file, 'utf8')).trim();
  if (!value) throw new Error(`${file} is empty. Delete it, and a new one will be generated.`);
  return { value, generated: true };
}
