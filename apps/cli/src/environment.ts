import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { PACKAGE_ROOT, Settings } from '#platform';

/** The environment wins over `.env` in the current folder, which wins over `.env` in Muster's own. */
export function loadSettings(): Settings {
  return new Settings({ ...readEnvFile(join(PACKAGE_ROOT, '.env')), ...readEnvFile('.env'), ...process.env });
}

function readEnvFile(path: string): NodeJS.Dict<string> {
  // Python projects often have a folder of this name.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return {};
  const bytes = readFileSync(path);
  // PowerShell's > writes UTF-16. The decoder drops either kind of byte-order mark.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return parseEnv(text.replaceAll('\r\n', '\n'));
}
