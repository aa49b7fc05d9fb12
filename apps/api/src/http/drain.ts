import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** How long a stopping API lets its requests finish before it hangs up on them. */
const DRAIN_MS = 20_000;

/** Routes that wait for as long as a run lasts. Their clients lose nothing by asking another process. */
const WAITS_FOR_A_RUN = /\/events$|\/tasks\/.*\/result$/;

/** Makes closing the server wait for the requests in flight, which Fastify alone does either never or for ever. */
export function drainOnClose(fastify: FastifyInstance): void {
  const open = new Map<ServerResponse, { waitsForARun: boolean }>();

  fastify.addHook('onRequest', (request, { raw }, done) => {
    open.set(raw, { waitsForARun: WAITS_FOR_A_RUN.test(request.routeOptions.url ?? '') });
    raw.once('close', () => open.delete(raw));
    done();
  });

  // Fastify answers new requests with 503 from here on.
  fastify.addHook('preClose', async () => {
    const answered = Promise.allSettled([...open.keys()].map((response) => once(response, 'close')));
    // A clean end would tell a subscriber that it has seen everything.
    for (const [response, { waitsForARun }] of open) if (waitsForARun) response.destroy();
    await Promise.race([answered, delay(DRAIN_MS, undefined, { ref: false })]);
    fastify.server.closeAllConnections();
  });
}
