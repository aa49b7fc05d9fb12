import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const SECRET_FILES = ['api-key', 'webhook-secret', 'encryption-key'];

export async function readSecrets(dataDir: string): Promise<Record<string, string>> {
  const secrets: Record<string, string> = {};
  for (const name of SECRET_FILES) {
    if (existsSync(join(dataDir, name))) secrets[name] = await readFile(join(dataDir, name), 'utf8');
  }
  return secrets;
}

/** Goes by the known names, so that a backup cannot choose where to write. */
export async function writeSecrets(dataDir: string, secrets: Record<string, string>): Promise<void> {
  for (const name of SECRET_FILES) {
    const secret = secrets[name];
    if (secret !== undefined) await writeFile(join(dataDir, name), secret, { mode: 0o600, flush: true });
  }
}
