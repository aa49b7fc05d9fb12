import { asRecords, type Channel, Prisma, type Transaction } from '#platform';
import { dropSettledDeliveries } from '#webhooks';
import { insertEvents, type LoggedEvent } from './events/event-log.js';
import { AT_WORK } from './lifecycle.js';
import type { BaseRun } from './run.js';

/** The table of one kind of run, whose key is `run_id`. A run is its row there and its row in `runs`, as one object. */
export interface OwnTable {
  name: string;
  /** As Prisma names them. */
  fields: string[];
  /** More columns to read with it, from rows that are written elsewhere. They can refer to `runs.id`. */
  related?: Prisma.Sql;
}

const RUNS: OwnTable = { name: 'runs', fields: Object.values(Prisma.RunScalarFieldEnum) };

/** For a query on `runs`. */
export const IS_AT_WORK = Prisma.sql`status = ANY(${AT_WORK}::run_status[])`;

/** Reads with one statement, so that both rows are of one moment. Prisma would take several, or reorder the keys of users' JSON. */
export class RunReading<Run extends BaseRun> {
  private readonly columns: Prisma.Sql;
  private readonly tables: Prisma.Sql;

  constructor(own: OwnTable) {
    const list = [RUNS, own].flatMap(({ name, fields }) =>
      fields.map((field) => `${name}.${columnOf(field)} AS "${field}"`),
    );
    this.columns = Prisma.join([Prisma.raw(list.join(', ')), ...(own.related ? [own.related] : [])]);
    this.tables = Prisma.raw(`runs JOIN ${own.name} ON run_id = id`);
  }

  read(db: Transaction, ids: string[]): Promise<Run[]> {
    return db.$queryRaw<Run[]>`SELECT ${this.columns} FROM ${this.tables} WHERE id = ANY(${ids})`;
  }

  /** A statement that had to wait for the lock sees the run as it was before, so it is then read again. */
  async lock(tx: Transaction, id: string): Promise<Run | undefined> {
    const [row] = await tx.$queryRaw<(Run & { isCurrent?: boolean })[]>`
      WITH locked AS (SELECT xmin AS version FROM runs WHERE id = ${id} FOR NO KEY UPDATE)
      SELECT ${this.columns}, version = runs.xmin AS "isCurrent" FROM locked, ${this.tables} WHERE id = ${id}`;
    if (!row?.isCurrent) return (await this.read(tx, [id]))[0];
    delete row.isCurrent;
    return row;
  }
}

/** Keeps the run from changing until the transaction ends. Read it afterwards. */
export async function lockRun(tx: Transaction, id: string, purpose: 'read' | 'delete'): Promise<void> {
  await tx.$executeRaw`SELECT FROM runs WHERE id = ${id} FOR ${Prisma.raw(purpose === 'read' ? 'SHARE' : 'UPDATE')}`;
}

/**
 * Saves what has changed, with its events, and tells the run's streams. It compares by identity, so a list or an object on
 * the run must be replaced and not edited.
 */
export async function saveRun<Run extends BaseRun>(
  tx: Transaction,
  own: OwnTable,
  before: Run,
  after: Run,
  events: LoggedEvent[],
): Promise<void> {
  const changed = Object.entries(after).filter(([field, value]) => value !== before[field as keyof Run]);
  const update = ({ name, fields }: OwnTable, key: string) => {
    const values = changed.flatMap(([field, value]) =>
      fields.includes(field) ? [[columnOf(field), value] as const] : [],
    );
    if (values.length === 0) return Prisma.sql`SELECT`;
    const [table, columns] = [name, values.map(([column]) => column).join(', ')].map(Prisma.raw);
    return Prisma.sql`
      UPDATE ${table} SET (${columns}) = (
        SELECT ${columns} FROM json_populate_record(NULL::${table}, ${asRecords(Object.fromEntries(values))}::json)
      ) WHERE ${Prisma.raw(key)} = ${after.id}`;
  };
  const isNews = events.length > 0 || after.outage !== before.outage;
  await tx.$executeRaw`
    WITH own AS (${update(own, 'run_id')}), base AS (${update(RUNS, 'id')}), logged AS (${insertEvents(after.id, events)})
    SELECT pg_notify(${'muster_events' satisfies Channel}, ${after.id}) WHERE ${isNews}::boolean`;
}

export function countAtWork(tx: Transaction, workspaceId: string): Promise<number> {
  return tx.run.count({ where: { workspaceId, status: { in: AT_WORK } } });
}

/** The webhooks that it has yet to send outlive it, until they are sent and retention clears them. */
export async function deleteRun(tx: Transaction, id: string): Promise<void> {
  await dropSettledDeliveries(tx, id);
  await tx.run.deleteMany({ where: { id } });
}

function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
