import { execFile } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import type { Account } from './account.js';
import { initdbRunsFrom, spawnOptions } from './program.js';

/** That of the npm package too: a data folder opens only under the major version that made it. */
export const POSTGRES_MAJOR = 17;

const DEBIAN_FOLDER = `/usr/lib/postgresql/${POSTGRES_MAJOR}/bin`;
const PATIENCE_MS = 10_000;

/**
 * The first of the folders from which the account can run initdb and postgres of the right version. Muster needs no
 * extension but PL/pgSQL and the stemmers, without which no initdb works.
 */
export async function installedBinaries(
  account: Account | undefined,
  folders = [...(process.env.PATH ?? '').split(delimiter), DEBIAN_FOLDER],
): Promise<string | undefined> {
  // A relative entry would run whatever the current folder holds.
  for (const folder of new Set(folders.filter((entry) => isAbsolute(entry)))) {
    // initdb takes the postgres beside its real self, whatever is beside a link to it.
    const real = await realpath(join(folder, 'initdb')).then(dirname, () => undefined);
    if (!real || !initdbRunsFrom(real)) continue;
    if ((await fits(join(real, 'initdb'), account)) && (await fits(join(real, 'postgres'), account))) return real;
  }
  return undefined;
}

async function fits(program: string, account: Account | undefined): Promise<boolean> {
  try {
    const options = { ...spawnOptions(account, '/'), timeout: PATIENCE_MS };
    const { stdout } = await promisify(execFile)(program, ['--version'], options);
    // The dot leaves out betas, whose files may differ.
    return stdout.includes(`(PostgreSQL) ${POSTGRES_MAJOR}.`);
  } catch {
    return false;
  }
}
