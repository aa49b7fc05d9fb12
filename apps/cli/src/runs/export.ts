import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { EXPORT_FORMATS, type ExportFormat } from '#contract';
import type { Client } from '../client.js';
import { withServer } from '../connect.js';
import { type Target, withTarget } from '../flags.js';
import { say } from '../terminal/status-line.js';
import { plainJson, plainLines } from '../terminal/text.js';

interface ExportOptions extends Target {
  output?: string;
  format?: 'csv' | 'jsonl';
  status?: string;
}

/** Runs and monitors are exported alike. */
export function addExportCommand(parent: Command, pathOf: (id: string) => string): void {
  withTarget(
    parent
      .command('export <id>')
      .description('print all its matches as CSV, or save them')
      .addOption(new Option('--format <format>', 'what to print').choices(['csv', 'jsonl']).conflicts('output'))
      .option('--output <file>', 'save them in a .csv, .xlsx or .jsonl file instead')
      .option('--status <statuses>', 'other candidates than the matches, such as "unmatched" or "all"'),
  ).action(async (id: string, options: ExportOptions) => {
    const { output, format, status } = options;
    await checkOutput(output);
    await withServer(options, (client) =>
      output ? saveExport(client, pathOf(id), output, status) : printExport(client, pathOf(id), format, status),
    );
  });
}

/** Decoding drops the byte-order mark, which the next program in a pipe would take for part of the first column's name. */
export async function printExport(client: Client, path: string, format: 'csv' | 'jsonl' = 'csv', status?: string) {
  const text = new TextDecoder().decode(await download(client, path, format, status));
  process.stdout.write(format === 'csv' ? plainLines(text) : plainJson(text));
}

export async function saveExport(client: Client, path: string, file: string, status?: string): Promise<void> {
  await writeFile(file, await download(client, path, formatOf(file), status));
  say(`Saved the ${status ? 'candidates' : 'matches'} in ${file}`);
}

/** Called before the run, so that none is paid for whose matches could not be saved. */
export async function checkOutput(file: string | undefined): Promise<void> {
  if (file === undefined) return;
  formatOf(file);
  if ((await stat(file).catch(() => null))?.isDirectory()) throw new Error(`--output: ${file} is a folder.`);
  await access(dirname(file), constants.W_OK).catch(() => {
    throw new Error(`--output: ${dirname(file)} is not a folder that can be written to.`);
  });
}

function download(client: Client, path: string, format: ExportFormat, status = ''): Promise<Uint8Array> {
  return client.download(`${path}/export?${new URLSearchParams({ format, status }).toString()}`);
}

function formatOf(file: string): ExportFormat {
  const format = EXPORT_FORMATS.find((known) => extname(file).toLowerCase() === `.${known}`);
  if (format) return format;
  throw new Error(`--output: the file's name must end in one of .${EXPORT_FORMATS.join(', .')}.`);
}
