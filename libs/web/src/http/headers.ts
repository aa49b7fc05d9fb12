export interface ReplyHeaders {
  get(lowerCaseName: string): string | null;
}

/** How many milliseconds the server asked to be left alone. */
export function requestedWait(headers: ReplyHeaders): number | undefined {
  const number = (text: string) => (/^\d+(\.\d+)?$/.test(text) ? Number(text) : NaN);
  const after = headers.get('retry-after') ?? '';
  const waits = [number(headers.get('retry-after-ms') ?? ''), number(after) * 1000, Date.parse(after) - Date.now()];
  const wait = waits.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, Math.ceil(wait));
}
