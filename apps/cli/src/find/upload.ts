import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { type TableOptions, WEB } from '#contract';
import { isReadable } from '#documents';
import type { Client } from '../client.js';
import { FileError, sendFile, warn } from './send-file.js';

interface Uploader {
  client: Client;
  options: TableOptions;
  signal: AbortSignal;
}

/** The source that `--in` names: a collection as it is, or a file or folder once it has been uploaded as one. */
export async function sourceFor(uploader: Uploader, given: string): Promise<string> {
  if (given === WEB) return WEB;
  const entry = await stat(given).catch(() => null);
  if (!entry) {
    if (/[/\\]|\.(?:xls|ods|docx?)$/i.test(given) || isReadable(given))
      throw new Error(`There is no file or folder at ${given}.`);
    return given;
  }
  const path = resolve(given);
  if (!entry.isDirectory()) {
    const collection = collectionFor(path, []);
    await uploadFile(uploader, collection, dirname(path), basename(path));
    return collection;
  }

  const files = await filesIn(path);
  const others = files.filter((file) => !isReadable(file));
  if (others.length > 0)
    warn(`${given}: left out ${others.length} file(s) of other types, such as ${others[0] ?? ''}.`);
  const collection = await uploadFolder(uploader, path, files.filter(isReadable));
  if (collection === null) throw new Error(`${given} holds no file that can be read.`);
  return collection;
}

async function uploadFolder(uploader: Uploader, folder: string, files: string[]): Promise<string | null> {
  if (files.length === 0) return null;
  const collection = collectionFor(folder, files);
  const loaded: string[] = [];
  for (const file of files) {
    try {
      await uploadFile(uploader, collection, folder, file);
      loaded.push(file);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      warn(`Left out ${error.message}`);
    }
  }
  // This collection may still hold an earlier version of a file that can no longer be read.
  return loaded.length === files.length ? collection : uploadFolder(uploader, folder, loaded);
}

function uploadFile({ client, options, signal }: Uploader, collection: string, folder: string, filename: string) {
  const file = { path: join(folder, filename), filename, options };
  return sendFile(client, `/collections/${collection}/documents`, file, signal);
}

/** The leading "_" keeps it out of other runs' default sources. The digest keeps deleted files out of this run. */
function collectionFor(path: string, files: string[]): string {
  const digest = createHash('sha256')
    .update([path, ...files].join('\0'))
    .digest('hex');
  return `_${basename(path)
    .replace(/[^\w.-]+/g, '-')
    .slice(0, 60)}-${digest.slice(0, 8)}`;
}

/** Paths from `root`, without hidden entries, Excel's lock files, `node_modules` or links to folders. */
async function filesIn(root: string, folder = ''): Promise<string[]> {
  const files: string[][] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    if (/^(?:\.|~\$)/.test(entry.name) || entry.name === 'node_modules') continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) files.push(await filesIn(root, path));
    else if (entry.isFile() || entry.isSymbolicLink()) files.push([path]);
  }
  return files.flat().sort();
}
