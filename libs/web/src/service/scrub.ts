import { clip, toStorable } from '#contract';

const HIDDEN = '[hidden]';
const MAX_CHARS = 500;
const MAX_SCANNED_CHARS = 5_000;
/** A placeholder key such as "x" must not be cut out of every word that has that letter. */
const SHORT_SECRET = 8;

/** The text with `[hidden]` in the place of each secret. */
export function hide(text: string, secrets: string[]): string {
  let clean = toStorable(text);
  for (const secret of secrets.toSorted((a, b) => b.length - a.length)) {
    const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    clean = clean.replace(
      new RegExp(secret.length < SHORT_SECRET ? `(?<!\\w)${literal}(?!\\w)` : literal, 'g'),
      HIDDEN,
    );
  }
  return clean;
}

/** A server's own words, made fit to show to users of the API, who must not learn the operator's credentials. */
export function scrub(text: string, secrets: string[]): string {
  const clean = clip(hide(text, secrets), MAX_SCANNED_CHARS)
    .replace(/\/\/[^\s/@]+@/g, `//${HIDDEN}@`)
    // Gateways echo their own upstream keys, and OpenAI a key with only its middle starred out.
    .replace(/\bsk-[\w*.-]{6,}|(?<![\w-])[\w-]*\*{4,}[\w-]*/g, HIDDEN)
    .replace(/\s+/g, ' ');
  return clip(clean.trim(), MAX_CHARS);
}
