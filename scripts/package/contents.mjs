import { deepEqual } from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder } from '../setup/checkout.mjs';

const ALLOWED = [
  /^(package\.json|README\.md|LICENSE)$/,
  /^dist\/(apps|libs)\/[^/]+\/src\/.*(?<!\.spec)\.js$/,
  /^dist\/dashboard\/.*(?<!\.map)$/,
  /^prisma\/migrations\//,
];

/** Returns the number of files that the package brought. */
export function checkContents(root) {
  const files = readdirSync(root)
    .filter((entry) => entry !== 'node_modules')
    .flatMap((entry) =>
      statSync(join(root, entry)).isDirectory()
        ? readdirSync(join(root, entry), { recursive: true }).map((path) => join(entry, path))
        : entry,
    )
    .filter((path) => statSync(join(root, path)).isFile());

  const strays = files.filter((path) => !ALLOWED.some((pattern) => pattern.test(path)));
  deepEqual(strays, [], `The package should not hold: ${strays.join(', ')}`);
  const missing = filesUnder('prisma/migrations').filter((path) => !files.includes(path));
  deepEqual(missing, [], `The package lacks: ${missing.join(', ')}`);
  return files.length;
}
