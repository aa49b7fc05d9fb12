// Given to a process with --import, this makes it fail as soon as it imports one of the server's libraries.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  if (/^(@nestjs\/|@prisma\/|(bullmq|fastify|pg)$)/.test(specifier)) throw new Error(`Imported ${specifier}`);
  return next(specifier, context);
}
