import type { EntityList, EntityRef, TableOptions } from '#contract';
import type { Client } from '../client.js';
import { FileError, sendFile } from '../collections/send-file.js';

interface Lists {
  candidate_list?: EntityRef[];
  exclude_list: EntityRef[];
}

/** The run's fields for `--candidates` and `--exclude`. */
export async function readLists(
  client: Client,
  { candidates, exclude = [] }: { candidates?: string; exclude?: string[] },
  columns: TableOptions,
  signal: AbortSignal,
): Promise<Lists> {
  const files = candidates === undefined ? exclude : [candidates, ...exclude];
  const read = async (file: string, options: TableOptions) =>
    (await sendFile<EntityList>(client, '/findall/lists', { path: file, filename: file, options }, signal)).entities;

  // The columns may be meant for only one of the files, as when the other is an export.
  const attempts = await Promise.allSettled(files.map((file) => read(file, columns)));
  const fitsAny = attempts.some(({ status }) => status === 'fulfilled');
  const lists: EntityRef[][] = [];
  for (const [index, attempt] of attempts.entries()) {
    if (attempt.status === 'fulfilled') lists.push(attempt.value);
    else if (fitsAny && attempt.reason instanceof FileError) lists.push(await read(files[index] ?? '', {}));
    else throw attempt.reason;
  }

  const candidate_list = candidates === undefined ? undefined : lists.shift();
  if (candidate_list?.length === 0) throw new Error(`--candidates: ${candidates ?? ''} lists no one to judge.`);
  return { candidate_list, exclude_list: lists.flat() };
}
