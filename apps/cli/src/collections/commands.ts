import type { Command } from 'commander';
import type { CollectionList, RemovalReply, TableOptions } from '#contract';
import { ask, type Shown, subcommand } from '../ask.js';
import { segment } from '../client.js';
import { examples } from '../flags.js';
import { table } from '../terminal/table.js';
import { counted } from '../terminal/text.js';

export interface ColumnFlags {
  nameColumn?: string;
  urlColumn?: string;
  sheet?: string;
}

export function withColumns(command: Command): Command {
  return command
    .option('--name-column <column>', 'the header or number of the column of names, where it is not plain')
    .option('--url-column <column>', 'the same for URLs')
    .option('--sheet <name>', 'the sheet of a workbook to read');
}

export function columnsIn({ nameColumn, urlColumn, sheet }: ColumnFlags): TableOptions {
  return { name_column: nameColumn, url_column: urlColumn, sheet };
}

export function addCollectionCommands(program: Command): void {
  const collections = program
    .command('collections')
    .description('keep your own documents for runs to search')
    .addHelpText(
      'after',
      examples('collections add firms ./notes firms.xlsx', 'find "Find companies that make anvils" --in firms'),
    );

  subcommand(collections, 'list', 'list collections').action((options: Shown) =>
    ask(options, (client) => client.get<CollectionList>('/collections'), collectionsAsTable),
  );

  withColumns(
    subcommand(collections, 'add <name> <path...>', 'add files and folders, making the collection if need be'),
  ).action(async (name: string, paths: string[], options: Shown & ColumnFlags) => {
    const { addToCollection } = await import('./upload.js');
    await ask(
      options,
      (client) => addToCollection({ client, options: columnsIn(options) }, name, paths),
      ({ documents }) => `Stored ${counted(documents, 'document')} in "${name}".`,
    );
  });

  subcommand(collections, 'delete <name>', 'delete a collection')
    .option('--file <filename>', 'delete only the documents of this file')
    .action((name: string, options: Shown & { file?: string }) => {
      const part = options.file === undefined ? '' : `/documents?filename=${encodeURIComponent(options.file)}`;
      return ask(
        options,
        (client) => client.delete<RemovalReply>(`/collections/${segment(name)}${part}`),
        ({ documents }) =>
          `Deleted ${counted(documents, 'document')} ${part ? 'from' : 'and the collection'} "${name}".`,
      );
    });
}

function collectionsAsTable({ collections, default_sources }: CollectionList): string {
  if (collections.length === 0) return 'There are no collections. Make one with: muster collections add NAME PATH';
  return table(collections, {
    NAME: (one) => one.name,
    DOCUMENTS: (one) => one.documents,
    'SEARCHED BY DEFAULT': (one) => (default_sources.includes(one.name) ? 'yes' : 'no'),
  });
}
