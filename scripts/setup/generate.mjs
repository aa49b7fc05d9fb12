import { delimiter } from 'node:path';
import { buildStep } from './build-step.mjs';
import { inRoot } from './checkout.mjs';
import { run } from './run.mjs';

export const generate = buildStep({
  name: 'generate',
  progress: 'Generating the database client',
  inputs: () => ['prisma/schema.prisma', 'prisma.config.ts', 'node_modules/prisma/package.json'],
  outputs: () => ['libs/platform/src/generated'],
  build: () =>
    run('prisma generate', [process.execPath, inRoot('node_modules/prisma/build/index.js'), 'generate', '--no-hints'], {
      // Generating never runs the schema engine, yet Prisma downloads it unless this names some file.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      // Prisma looks for the generator of the JSON columns' types there.
      PATH: `${inRoot('node_modules/.bin')}${delimiter}${process.env.PATH}`,
      CHECKPOINT_DISABLE: '1',
      PRISMA_HIDE_UPDATE_MESSAGE: '1',
    }),
});
