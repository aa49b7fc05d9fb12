import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function nearestPackage(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error("Muster's package.json is missing. Install Muster again.");
  return nearestPackage(dirname(folder));
}

// Searched for, because this file lies one folder deeper once it is built.
export const PACKAGE_ROOT = nearestPackage(dirname(fileURLToPath(import.meta.url)));

/** A checkout keeps its data to itself. An installed package has no sources, and its folder is replaced by an upgrade. */
export function defaultDataDir(
  setting: (name: string) => string | undefined,
  { root = PACKAGE_ROOT, platform = process.platform } = {},
): string {
  if (existsSync(join(root, 'libs'))) return join(root, '.muster');
  const xdg = setting('XDG_DATA_HOME');
  // The XDG specification says to ignore a relative path.
  if (xdg && isAbsolute(xdg)) return join(xdg, 'muster');
  if (platform === 'win32') return join(setting('LOCALAPPDATA') ?? join(homedir(), 'AppData', 'Local'), 'muster');
  return join(homedir(), platform === 'darwin' ? 'Library/Application Support' : '.local/share', 'muster');
}
