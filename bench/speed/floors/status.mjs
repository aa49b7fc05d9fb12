// The least that reading a run could cost: Fastify and one query.

import Fastify from 'fastify';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const fastify = Fastify();
fastify.get('/v1beta/findall/runs/:id', async ({ params }) => {
  const sql = 'SELECT id, status, generated, matched, usage, created_at, modified_at FROM runs WHERE id = $1';
  return (await pool.query(sql, [params.id])).rows[0];
});

process.on('disconnect', () => process.exit());
process.send(await fastify.listen({ host: '127.0.0.1', port: 0 }));
