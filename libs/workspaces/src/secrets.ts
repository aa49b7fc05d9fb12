import { createHash, randomBytes } from 'node:crypto';

export function newSecret(prefix: string): string {
  return `${prefix}_${randomBytes(24).toString('hex')}`;
}

// Keys and tokens are long random strings and are checked on every request, so a slow password hash would add cost only.
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
