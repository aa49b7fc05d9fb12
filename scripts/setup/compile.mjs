import { existsSync, rmSync } from 'node:fs';
import { buildStep } from './build-step.mjs';
import { filesUnder, inRoot } from './checkout.mjs';
import { run } from './run.mjs';

const FOLDERS = ['apps', 'libs'];

const sources = () =>
  FOLDERS.flatMap(filesUnder).filter(
    (path) => /(?<!\.spec|\.d)\.ts$/.test(path) && !path.startsWith('apps/dashboard/'),
  );

export const compile = buildStep({
  name: 'compile',
  progress: 'Compiling',
  inputs: () => [...sources(), 'tsconfig.json', 'node_modules/typescript/package.json'],
  outputs: () => FOLDERS.map((folder) => `dist/${folder}`),
  async build() {
    // Types are the business of `npm run typecheck`.
    await run('tsc', [process.execPath, inRoot('node_modules/typescript/bin/tsc'), '-p', 'tsconfig.json', '--noCheck']);
    removeStaleOutputs();
  },
});

function removeStaleOutputs() {
  for (const output of FOLDERS.flatMap((folder) => filesUnder(`dist/${folder}`))) {
    const stem = /^dist\/(.*)\.js(\.map)?$/.exec(output)?.[1];
    if (stem && !existsSync(inRoot(`${stem}.ts`))) rmSync(inRoot(output));
  }
}
