/** Postgres refuses NUL and half surrogate pairs, and so do model servers. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

export function toStorable(text: string): string {
  return text.replaceAll('\0', '').toWellFormed();
}

/** At most `length` UTF-16 units of `text`, never ending inside a surrogate pair. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  const splitsPair = (text.codePointAt(length - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? length - 1 : length);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
