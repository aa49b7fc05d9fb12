import { accessSync, constants, lstatSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { backUp, restore } from '#embedded';
import type { Settings } from '#platform';
import { loadSettings } from '../environment.js';
import { interruption } from '../interruption.js';

export async function backUpTo(given: string): Promise<void> {
  const settings = embeddedSettings('Back it up with pg_dump, and keep your secrets with the dump.');
  const path = resolve(given);
  checkTarget(path);

  const { tables } = await interruptible((signal) => backUp(settings.dataDir, path, signal));
  const size = statSync(path).size.toLocaleString('en');
  console.log(`Wrote ${path}: ${tables.length} tables, ${size} bytes. It holds secrets and is not encrypted.`);
  const { apiKey, webhookSecret, encryptionKey } = settings;
  const set = { MUSTER_API_KEY: apiKey, MUSTER_WEBHOOK_SECRET: webhookSecret, MUSTER_ENCRYPTION_KEY: encryptionKey };
  const names = Object.entries(set).flatMap(([name, value]) => (value ? name : []));
  if (names.length > 0) console.log(`Settings are not in it, so also keep ${names.join(', ')}.`);
}

export async function restoreFrom(given: string, replace: boolean): Promise<void> {
  const { dataDir } = embeddedSettings('Restore what pg_dump wrote with pg_restore, or unset it to restore a backup.');
  const path = resolve(given);
  if (!statSync(path, { throwIfNoEntry: false })) throw new Error(`There is no file ${path}.`);

  const { manifest, keptIn } = await interruptible((signal) => restore(path, dataDir, { replace, signal }));
  console.log(`Restored the backup of ${manifest.madeAt} into ${dataDir}. Its active runs go on when Muster starts.`);
  if (keptIn) console.log(`The data that was there is in ${keptIn}. Delete that folder once you no longer need it.`);
}

function embeddedSettings(advice: string): Settings {
  const settings = loadSettings();
  if (settings.databaseUrl) throw new Error(`DATABASE_URL is set, so the database is not the embedded one. ${advice}`);
  return settings;
}

function checkTarget(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch {
    throw new Error(`The folder ${dirname(path)} is missing or cannot be written in. Choose another place.`);
  }
  // The finished file is renamed into place, which would do away with a link or a device of that name.
  if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Error(`${path} is a folder, a link or a device. Name a plain file to write.`);
  }
}

/** A request to stop lets the work remove its draft and stop its Postgres. */
function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const signal = interruption();
  return work(signal).catch((error: unknown) => {
    throw signal.aborted ? new Error('Interrupted. Nothing was changed.') : error;
  });
}
