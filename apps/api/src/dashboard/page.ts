import { join } from 'node:path';
import files from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '#platform';

const BUILT = join(PACKAGE_ROOT, 'dist', 'dashboard');

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
};

/** The page keeps its routes in the fragment, so it needs no catch-all, and other paths stay the API's to refuse. */
export async function serveDashboard(fastify: FastifyInstance): Promise<void> {
  await fastify.register(async (scope) => {
    scope.addHook('onRequest', (_request, reply, done) => {
      void reply.headers(HEADERS);
      done();
    });
    // An asset's name holds a hash of its content.
    await scope.register(files, { root: join(BUILT, 'assets'), prefix: '/assets/', immutable: true, maxAge: '1y' });
    scope.get('/', (_request, reply) => reply.sendFile('index.html', BUILT, { immutable: false, maxAge: 0 }));
  });
}
