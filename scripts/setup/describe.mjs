import { buildStep } from './build-step.mjs';
import { filesUnder, inRoot } from './checkout.mjs';
import { run } from './run.mjs';

const SCRIPT = 'scripts/reply-schemas.mjs';
const OUTPUT = 'apps/api/src/generated/reply-schemas.ts';

export const describe = buildStep({
  name: 'describe',
  progress: 'Generating the reply schemas',
  inputs: () => [
    ...filesUnder('libs/contract').filter((path) => !path.endsWith('.spec.ts')),
    SCRIPT,
    'scripts/reply-schemas.tsconfig.json',
    'node_modules/ts-json-schema-generator/package.json',
  ],
  outputs: () => [OUTPUT],
  build: () => run(SCRIPT, [process.execPath, inRoot(SCRIPT), OUTPUT]),
});
