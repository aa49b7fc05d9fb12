import { startProxy } from '../../../test/stand-ins/tcp-proxy.js';
import { useDatabase } from '../../../test/support/database.js';
import { endPostgres } from '../../../test/support/postgres.js';
import { isDatabaseOutage, isOutOfRoom, outlastOutage } from './database-outage.js';
import { Database } from './database.js';

const own = useDatabase();
let postgres, db: Database;
beforeAll(() => void ({ postgres, db } = own));

const failureOf = (query: Promise<unknown>) =>
  query.then(
    () => Promise.reject(new Error('The query succeeded.')),
    (error) => error,
  );

const QUERIES = [
  () => db.run.findMany(),
  () => db.$queryRaw`SELECT pg_sleep(0.01)::text`,
  () => db.$transaction(async (tx) => [await tx.run.count(), await tx.$executeRaw`SELECT pg_sleep(0.01)`]),
];

test.each(['SIGINT', 'SIGKILL'] as const)(
  'every way that queries fail from a %s of Postgres until it is back is an outage',
  async (signal) => {
    const errors = [];
    let isBack = false;
    const loops = [...QUERIES, ...QUERIES].map(async (query) => {
      while (!isBack) await query().catch((error) => errors.push(error));
    });
    await endPostgres(own.dataDir, signal);
    for (const query of QUERIES) errors.push(await failureOf(outlastSuccess(query)));
    expect(await postgres.revive()).toBe(true);
    isBack = true;
    await Promise.all(loops);
    expect([...new Set(errors.filter((error) => !isDatabaseOutage(error)).map(String))]).toEqual([]);
  },
);

/** The sessions of a killed server live on for a moment. */
async function outlastSuccess(query) {
  for (;;) await query();
}

test('a transaction whose session is ended as idle has met an outage, at its next query or at its commit', async () => {
  for (const goesOn of [true, false]) {
    const idling = db.$transaction(async (tx) => {
      const [{ pid }] = await tx.$queryRaw`SELECT pg_backend_pid() AS pid`;
      await tx.$executeRaw`SET LOCAL idle_in_transaction_session_timeout = 1`;
      while (await db.$executeRaw`SELECT FROM pg_stat_activity WHERE pid = ${pid}`);
      if (goesOn) await tx.run.count();
    });
    expect(isDatabaseOutage(await failureOf(idling))).toBe(true);
  }
});

test('so has one that gets no connection in time', async () => {
  const fresh = new Database(postgres.url);
  const error = await failureOf(fresh.$transaction(async () => undefined, { maxWait: 1 }));
  await fresh.$disconnect();
  expect(isDatabaseOutage(error)).toBe(true);
});

test('a server that stops just as it accepts a connection fails the transaction, and not the process', async () => {
  const ready = Buffer.from('Z\0\0\0\x05I');
  const fields = 'SFATAL\0C57P01\0Mterminating connection\0\0';
  const farewell = Buffer.from(`E\0\0\0${String.fromCharCode(4 + fields.length)}${fields}`);
  const proxy = await startProxy(postgres.url, (client, upstream) =>
    upstream.on('data', (bytes) => {
      if (!bytes.includes(ready)) return;
      upstream.unpipe(client);
      client.end(Buffer.concat([bytes, farewell]));
    }),
  );
  const unlucky = new Database(proxy.url);
  const error = await failureOf(unlucky.$transaction(async (tx) => tx.run.count()));
  await unlucky.$disconnect().finally(proxy.close);
  expect(isDatabaseOutage(error)).toBe(true);
});

test('a full disk is told from a fault in the query', async () => {
  const raising = (code) => failureOf(db.$executeRawUnsafe(`DO $$ BEGIN RAISE ${code}; END $$`));
  expect([await raising('disk_full'), await raising('unique_violation')].map(isOutOfRoom)).toEqual([true, false]);
});

test("a fault in the query is no outage, nor is some other server's refusal", async () => {
  const errors = [
    await failureOf(db.$queryRaw`SELECT 1 / 0`),
    await failureOf(db.$queryRaw`TABLE absent`),
    await failureOf(db.run.findUniqueOrThrow({ where: { id: 'absent' } })),
    await failureOf((await db.$transaction(async (tx) => ({ tx }))).tx.run.count()),
    Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' }),
    null,
  ];
  expect(errors.filter(isDatabaseOutage)).toEqual([]);
  await expect(outlastOutage(() => db.$queryRaw`SELECT 1 / 0`)).rejects.toThrow('division by zero');
});
