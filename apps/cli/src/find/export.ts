import { access, constants, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { EXPORT_FORMATS, type ExportFormat } from '#contract';
import type { Client } from '../client.js';

/** Decoding drops the byte-order mark, which the next program in a pipe would take for part of the first column's name. */
export async function printCsv(client: Client, runPath: string): Promise<void> {
  process.stdout.write(new TextDecoder().decode(await client.download(`${runPath}/export?format=csv`)));
}

/** Called before the run, so that none is paid for whose matches could not be saved. */
export async function checkOutput(file: string): Promise<void> {
  formatOf(file);
  await access(dirname(file), constants.W_OK).catch(() => {
    throw new Error(`--output: ${dirname(file)} is not a folder that can be written to.`);
  });
}

export async function saveMatches(client: Client, runPath: string, file: string): Promise<void> {
  await writeFile(file, await client.download(`${runPath}/export?format=${formatOf(file)}`));
  console.error(`Saved the matches in ${file}`);
}

function formatOf(file: string): ExportFormat {
  const format = EXPORT_FORMATS.find((known) => extname(file).toLowerCase() === `.${known}`);
  if (format) return format;
  throw new Error(`--output: the file's name must end in one of .${EXPORT_FORMATS.join(', .')}.`);
}
