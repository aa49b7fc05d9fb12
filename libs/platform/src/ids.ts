import { createHash, randomBytes } from 'node:crypto';

export function newId(prefix: string): string {
  return `${prefix}_${randomBytes(16).toString('hex')}`;
}

export function isId(prefix: string, id: string): boolean {
  return id.startsWith(`${prefix}_`) && /^[0-9a-f]{32}$/.test(id.slice(prefix.length + 1));
}

/** 32 hex digits that stand for `parts`, short enough to index however long the parts are. */
export function digest(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);
}

/** Begins with part of the run's id, so that a cursor from another run is recognised. */
export function eventId(runId: string, number: number): string {
  return runId.slice(-8) + number.toString(16).padStart(8, '0');
}

/** The number behind one of this run's event ids, or null. */
export function eventNumber(runId: string, id: string): number | null {
  const number = Number.parseInt(id.slice(8), 16);
  return number > 0 && number < 2 ** 31 && eventId(runId, number) === id ? number : null;
}
