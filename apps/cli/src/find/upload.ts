import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { LIMITS, messageOf, type UploadReply, WEB } from '#contract';
import { isReadable } from '#documents';
import { type Client, RefusedError } from '../client.js';
import { plain } from './print.js';

/** The source that `--in` names: a collection as it is, or a file or folder once it has been uploaded as one. */
export async function sourceFor(client: Client, given: string, signal: AbortSignal): Promise<string> {
  if (given === WEB) return WEB;
  const entry = await stat(given).catch(() => null);
  if (!entry) {
    if (/[/\\]|\.(?:csv|tsv|xlsx?|docx?)$/i.test(given) || isReadable(given))
      throw new Error(`There is no file or folder at ${given}.`);
    return given;
  }
  const path = resolve(given);
  if (!entry.isDirectory()) {
    const collection = collectionFor(path, []);
    await uploadFile(client, collection, dirname(path), basename(path), signal);
    return collection;
  }

  const files = await filesIn(path);
  const others = files.filter((file) => !isReadable(file));
  if (others.length > 0)
    warn(`${given}: left out ${others.length} file(s) of other types, such as ${others[0] ?? ''}.`);
  const collection = await uploadFolder(client, path, files.filter(isReadable), signal);
  if (collection === null) throw new Error(`${given} holds no file that can be read.`);
  return collection;
}

async function uploadFolder(
  client: Client,
  folder: string,
  files: string[],
  signal: AbortSignal,
): Promise<string | null> {
  if (files.length === 0) return null;
  const collection = collectionFor(folder, files);
  const loaded: string[] = [];
  for (const file of files) {
    try {
      await uploadFile(client, collection, folder, file, signal);
      loaded.push(file);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      warn(`Left out ${error.message}`);
    }
  }
  // This collection may still hold an earlier version of a file that can no longer be read.
  return loaded.length === files.length ? collection : uploadFolder(client, folder, loaded, signal);
}

class FileError extends Error {}

async function uploadFile(client: Client, collection: string, folder: string, file: string, signal: AbortSignal) {
  const bytes = await readWithinLimit(join(folder, file)).catch((error: unknown) => {
    throw new FileError(`${file}: ${messageOf(error)}`);
  });
  try {
    const path = `/collections/${collection}/documents?filename=${encodeURIComponent(file)}`;
    (await client.post<UploadReply>(path, bytes, signal)).warnings.forEach(warn);
  } catch (error) {
    throw error instanceof RefusedError && error.status === 422
      ? new FileError(error.message.replace(/^body: /, ''))
      : error;
  }
}

async function readWithinLimit(path: string): Promise<Uint8Array> {
  if ((await stat(path)).size <= LIMITS.uploadBytes) return readFile(path);
  throw new Error(`larger than ${LIMITS.uploadBytes / 2 ** 20} MiB. Split it into several files.`);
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

/** Paths from `root`, without hidden entries, `node_modules` or links to folders. */
async function filesIn(root: string, folder = ''): Promise<string[]> {
  const files: string[][] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) files.push(await filesIn(root, path));
    else if (entry.isFile() || entry.isSymbolicLink()) files.push([path]);
  }
  return files.flat().sort();
}

const warned = new Set<string>();

function warn(message: string): void {
  if (!warned.has(message)) console.error(`warning: ${plain(message)}`);
  warned.add(message);
}
