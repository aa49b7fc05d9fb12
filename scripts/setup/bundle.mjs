import { buildStep } from './build-step.mjs';
import { filesUnder, inRoot } from './checkout.mjs';
import { run } from './run.mjs';

const FOLDERS = ['apps/dashboard', 'libs/contract'];
const BUNDLED = [
  'vite',
  'react-dom',
  'lucide-react',
  'eventsource-parser',
  '@tanstack/react-query',
  '@tanstack/react-virtual',
];

export const bundle = buildStep({
  name: 'bundle',
  progress: 'Building the dashboard',
  inputs: () => [
    ...FOLDERS.flatMap(filesUnder).filter((path) => !path.endsWith('.spec.ts')),
    ...BUNDLED.map((name) => `node_modules/${name}/package.json`),
  ],
  outputs: () => ['dist/dashboard/index.html'],
  build: () =>
    run('vite build', [process.execPath, inRoot('node_modules/vite/bin/vite.js'), 'build', 'apps/dashboard'], {
      // With any other value, Vite bundles React's slow development build.
      NODE_ENV: 'production',
    }),
});
