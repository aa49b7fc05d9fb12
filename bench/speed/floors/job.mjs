// The least that judging could cost on this stack: a job that makes one model call and one write.

import { createPostgresBackend, Queue, setDefaultBackendFactory, Worker } from 'bullmq';
import pg from 'pg';
import { request as send } from 'undici';

const { DATABASE_URL, REDIS_URL, OPENAI_BASE_URL } = process.env;
if (!REDIS_URL) setDefaultBackendFactory(createPostgresBackend);
const connection = REDIS_URL ? { url: REDIS_URL } : { connectionString: DATABASE_URL, migrate: true };

const pool = new pg.Pool({ connectionString: DATABASE_URL });
await pool.query('CREATE TABLE bare_verdicts (id bigserial PRIMARY KEY, verdict text)');

let work;
async function judge() {
  const { body } = await send(`${OPENAI_BASE_URL}/chat/completions`, {
    method: 'POST',
    body: JSON.stringify(work.request),
  });
  const { choices } = await body.json();
  await pool.query('INSERT INTO bare_verdicts (verdict) VALUES ($1)', [choices[0].message.content]);
}

const queue = new Queue('bare', { connection });
const worker = new Worker('bare', judge, { connection });
worker.on('completed', () => --work.jobs === 0 && process.send('done'));
worker.on('failed', (_job, error) => {
  console.error(error);
  process.exit(1);
});
await worker.waitUntilReady();

process.on('message', async (given) => {
  work = given;
  worker.concurrency = work.concurrency;
  await queue.addBulk(Array(work.jobs).fill({ name: 'judge', data: {}, opts: { removeOnComplete: true } }));
});
process.on('disconnect', () => process.exit());
process.send('ready');
