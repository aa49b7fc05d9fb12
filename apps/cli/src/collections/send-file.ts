import { readFile, stat } from 'node:fs/promises';
import { isObject, LIMITS, messageOf, type TableOptions } from '#contract';
import { type Client, RefusedError } from '../client.js';
import { hideStatus, say, showStatus } from '../terminal/status-line.js';
import { plain } from '../terminal/text.js';

/** Something is wrong with one file, and others may still be sent. */
export class FileError extends Error {}

/** Posts a file to a route that reads it, and prints the warnings. */
export async function sendFile<Reply extends { warnings: string[] }>(
  client: Client,
  route: string,
  { path, filename, options }: { path: string; filename: string; options: TableOptions },
  signal?: AbortSignal,
): Promise<Reply> {
  const bytes = await readWithinLimit(path).catch((error: unknown) => {
    const isMissing = isObject(error) && error.code === 'ENOENT';
    throw new FileError(`${filename}: ${isMissing ? 'there is no such file.' : messageOf(error)}`);
  });
  const { name_column = '', url_column = '', sheet = '' } = options;
  const query = new URLSearchParams({ filename, name_column, url_column, sheet });
  showStatus(() => `Reading ${filename}`);
  try {
    const reply = await client.post<Reply>(`${route}?${query.toString()}`, bytes, signal);
    reply.warnings.map(withFlags).forEach(warn);
    return reply;
  } catch (error) {
    throw error instanceof RefusedError && error.status === 422
      ? new FileError(plain(withFlags(error.message.replace(/^body: /, ''))))
      : error;
  } finally {
    hideStatus();
  }
}

async function readWithinLimit(path: string): Promise<Uint8Array> {
  if ((await stat(path)).size <= LIMITS.uploadBytes) return readFile(path);
  throw new Error(`larger than ${LIMITS.uploadBytes / 2 ** 20} MiB. Split it into several files.`);
}

/** The server's advice names its parameters. */
function withFlags(message: string): string {
  return message.replace(/(?<=[Gg]ive (?:its name as )?)(?:name_column|url_column|sheet)\b/g, (parameter) => {
    return `--${parameter.replace('_', '-')}`;
  });
}

const warned = new Set<string>();

export function warn(message: string): void {
  if (!warned.has(message)) say(`warning: ${message}`);
  warned.add(message);
}
