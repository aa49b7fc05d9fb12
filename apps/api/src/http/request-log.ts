import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Log, Metrics } from '#platform';
import { type KeyedRequest, runIdIn } from './api-key.guard.js';

/** The route is its pattern and never the URL, whose query may hold a token. */
export function logFields(request: FastifyRequest): object {
  const { caller } = request as Partial<KeyedRequest>;
  return {
    method: request.method,
    route: request.routeOptions.url,
    run_id: runIdIn(request)?.slice(0, 100),
    workspace_id: caller?.workspaceId,
    key_id: caller?.keyId,
  };
}

export function observeRequests(fastify: FastifyInstance, log: Log, metrics: Metrics): void {
  fastify.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    metrics.requests.inc({ method: request.method, route: request.routeOptions.url ?? '', status });
    // An error has been logged already, with its ref_id.
    if (status < 400)
      log.info('A request was answered', { ...logFields(request), status, ms: Math.round(elapsedTime) });
    done();
  });
}
