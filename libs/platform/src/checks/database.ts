import type pg from 'pg';
import { pendingMigrations, readHistory, readMigrations, requireUtf8, withSession } from '../migrate.js';

interface Standing {
  version: string;
  user: string;
  readOnly: boolean;
  mayCreate: boolean;
  /** Tables that the user cannot both read and write. */
  closed: string[];
  /** Tables that the user cannot alter. */
  foreign: string[];
}

/** Says how the database stands, or throws what would stop Muster. It only reads. */
export async function tryDatabase(url: string): Promise<string> {
  const migrations = await readMigrations();
  return withSession(url, async (client) => {
    await requireUtf8(client);
    const tables = migrations.flatMap(({ sql }) => sql.match(/(?<=CREATE TABLE ")\w+/g) ?? []);
    const { version, user, readOnly, mayCreate, closed, foreign } = await readStanding(client, tables);
    if (readOnly) throw new Error('The database is read-only. Point DATABASE_URL at one that takes writes.');

    const lacks = (right: string, fix: string) =>
      new Error(`The user "${user}" cannot ${right}. ${fix}, or name another user in DATABASE_URL.`);
    if (closed.length > 0) {
      throw lacks(`read and write ${closed.join(', ')}`, 'Grant it SELECT, INSERT, UPDATE and DELETE');
    }
    const pending = pendingMigrations((await readHistory(client)) ?? [], migrations).length;
    if (pending === 0) return `Postgres ${version}, UTF8, fully migrated`;
    if (!mayCreate) throw lacks('create the tables of a migration', 'Grant it CREATE on the schema');
    if (foreign.length > 0) throw lacks(`migrate ${foreign.join(', ')}`, 'Make it their owner');
    return `Postgres ${version}, UTF8; the next start applies ${pending} of ${migrations.length} migrations`;
  });
}

/** Looks only at Muster's own tables, since the database may hold another program's too. */
async function readStanding(client: pg.Client, tables: string[]): Promise<Standing> {
  const { rows } = await client.query<Standing>(
    `WITH ours AS (SELECT oid, relname::text, relowner FROM pg_class WHERE relname = ANY($1) AND pg_table_is_visible(oid))
     SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
       current_user AS user,
       current_setting('transaction_read_only')::boolean AS "readOnly",
       coalesce(has_schema_privilege(current_schema(), 'CREATE'), false) AS "mayCreate",
       ARRAY(
         SELECT DISTINCT relname FROM ours, unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) AS privilege
         WHERE NOT has_table_privilege(oid, privilege) ORDER BY 1
       ) AS closed,
       ARRAY(SELECT relname FROM ours WHERE NOT pg_has_role(relowner, 'USAGE') ORDER BY 1) AS foreign`,
    [tables],
  );
  return rows[0] as Standing;
}
