import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

export const CODE_MINUTES = 15;

/** A secret that opens once, for a short while. */
export class SignInCode {
  readonly text = randomBytes(24).toString('base64url');
  private until = Date.now() + CODE_MINUTES * 60_000;

  /** A wrong guess leaves the code standing, or anyone could spoil the link. */
  spend(offered: string): boolean {
    if (Date.now() >= this.until || !timingSafeEqual(hashOf(offered), hashOf(this.text))) return false;
    this.until = 0;
    return true;
  }
}

function hashOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
