import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function nearestPackage(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error("Muster's package.json is missing. Install Muster again.");
  return nearestPackage(dirname(folder));
}

// Searched for, because this file lies one folder deeper once it is built.
export const PACKAGE_ROOT = nearestPackage(dirname(fileURLToPath(import.meta.url)));
