import { asRecords, Prisma, type Transaction } from '#platform';
import { dropSettledDeliveries } from '#webhooks';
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

/** One statement, so that both rows are of one moment. Prisma would take several, or reorder the keys of users' JSON. */
export function runReader<Run>(own: OwnTable): (db: Transaction, ids: string[]) => Promise<Run[]> {
  const list = [RUNS, own].flatMap(({ name, fields }) =>
    fields.map((field) => `${name}.${columnOf(field)} AS "${field}"`),
  );
  const columns = Prisma.join([Prisma.raw(list.join(', ')), ...(own.related ? [own.related] : [])]);
  const table = Prisma.raw(own.name);
  return (db, ids) =>
    db.$queryRaw<Run[]>`SELECT ${columns} FROM runs JOIN ${table} ON run_id = id WHERE id = ANY(${ids})`;
}

/** Read the run afterwards: a statement that has waited for the lock sees other tables as they were before. */
export async function lockRun(tx: Transaction, id: string, mode: 'change' | 'read' | 'delete'): Promise<void> {
  const lock = { change: 'NO KEY UPDATE', read: 'SHARE', delete: 'UPDATE' }[mode];
  await tx.$executeRaw`SELECT FROM runs WHERE id = ${id} FOR ${Prisma.raw(lock)}`;
}

/** Compares by identity, so a list or an object on the run must be replaced and not edited. */
export async function saveRun<Run extends BaseRun>(
  tx: Transaction,
  own: OwnTable,
  before: Run,
  after: Run,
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
  await tx.$executeRaw`WITH own AS (${update(own, 'run_id')}) ${update(RUNS, 'id')}`;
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
