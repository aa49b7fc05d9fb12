import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { LIMITS } from '#contract';
import { drainOnClose } from './drain.js';
import { sendError } from './error.filter.js';

export function createFastifyAdapter(): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: LIMITS.jsonBodyBytes,
    requestTimeout: 300_000,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: LIMITS.urlChars },
    // Fastify would otherwise load Ajv and a serialiser at every start.
    schemaController: { compilersFactory: { buildValidator: refuseSchemas, buildSerializer: refuseSchemas } },
    frameworkErrors: (error: unknown, _request: unknown, reply: unknown) =>
      void sendError(reply as FastifyReply, error),
  });
  const fastify = adapter.getInstance();
  drainOnClose(fastify);

  // Bodies stay bytes whatever their declared type: `curl -d` calls JSON a form, and an upload may be any file.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  fastify.addHook('onRoute', (route) => {
    if (/\/(documents|parse|lists)$/.test(route.url)) route.bodyLimit = LIMITS.uploadBytes;
  });
  return adapter;
}

function refuseSchemas(): never {
  throw new Error('Routes have no Fastify schemas. Describe the input in a DTO.');
}
