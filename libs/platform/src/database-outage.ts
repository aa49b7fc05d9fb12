import { setTimeout as delay } from 'node:timers/promises';
import { isObject } from '#contract';

const RETRY_MS = 500;

/** How Prisma's adapter sorts socket errors and a full server. */
const KINDS = ['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout', 'TooManyConnections'];

/** Postgres's codes for a broken connection, a server that is stopping or starting, and a session it ended as idle. */
const STATES = /^(?:0800[0-7]|57P0[1235]|25P03)$/;

/** Socket errors that the adapter does not know, and those of a name with several addresses. */
const SOCKET_CODES = ['ECONNREFUSED', 'EPIPE', 'EHOSTUNREACH', 'ENETUNREACH', 'EAI_AGAIN', 'ETIMEDOUT'];

/** pg and its pool give these no code, and Prisma's one code for its own covers mistakes in using a transaction too. */
const MESSAGES = [
  'Connection terminated unexpectedly',
  'Connection terminated due to connection timeout',
  'Client has encountered a connection error and is not queryable',
  'timeout exceeded when trying to connect',
  'Transaction API error: Unable to start a transaction in the given time.',
];

/** Whether a query failed because the database was away, and not because of anything in the query. */
export function isDatabaseOutage(error: unknown): boolean {
  if (!isObject(error)) return false;
  // Prisma's code depends on the kind of query, but each wraps the adapter's error. A failed COMMIT throws that bare.
  if (isObject(error.meta) && error.meta.driverAdapterError) return isDatabaseOutage(error.meta.driverAdapterError);
  if (error.name === 'DriverAdapterError' && isObject(error.cause))
    return KINDS.includes(String(error.cause.kind)) || STATES.test(String(error.cause.originalCode));
  if (error.name === 'PrismaClientKnownRequestError' && SOCKET_CODES.includes(String(error.code))) return true;
  return MESSAGES.includes(String(error.message));
}

/** Whether the server lacked disk or memory for a query, which says nothing against the query. */
export function isOutOfRoom(error: unknown): boolean {
  if (!isObject(error)) return false;
  if (isObject(error.meta)) return isOutOfRoom(error.meta.driverAdapterError);
  return isObject(error.cause) && /^53[012]00$/.test(String(error.cause.originalCode));
}

/** Repeats `work` for as long as the database is away. An attempt that failed may still have committed. */
export async function outlastOutage<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isDatabaseOutage(error)) throw error;
    }
    // Unreferenced, so that a process which has given up on stopping cleanly is not kept alive.
    await delay(RETRY_MS, undefined, { ref: false });
  }
}
