import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { backUp, restore, type Settings } from '#platform';
import { loadSettings } from '../environment.js';
import { interruption } from '../interruption.js';

export async function backUpTo(given: string): Promise<void> {
  const settings = embeddedSettings('Back it up with pg_dump, and keep your secrets with the dump.');
  const path = resolve(given);
  if (isFolder(path)) throw new Error(`${path} is a folder. Name the file to write.`);
  if (!isFolder(dirname(path))) throw new Error(`There is no folder ${dirname(path)}. Make it first.`);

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

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** A request to stop lets the work remove its draft and stop its Postgres. */
function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const signal = interruption();
  return work(signal).catch((error: unknown) => {
    throw signal.aborted ? new Error('Interrupted. Nothing was changed.') : error;
  });
}
