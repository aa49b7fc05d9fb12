import { type Command, Option } from 'commander';
import { type ApiKey, type NewApiKey, OWN_WORKSPACE, type Scope, SCOPES } from '#contract';
import { ask, type Shown, subcommand } from '../ask.js';
import { segment } from '../client.js';
import { examples } from '../flags.js';
import { table } from '../terminal/table.js';

interface KeyOptions extends Shown {
  workspace: string;
}

const pathOf = ({ workspace }: KeyOptions) => `/workspaces/${segment(workspace)}/keys`;

export function addKeyCommands(program: Command): void {
  const keys = program
    .command('keys')
    .description('create, list and revoke API keys')
    .addHelpText('after', examples('keys create dashboard --scope read', 'keys list --workspace sales'));
  const add = (usage: string, description: string) =>
    subcommand(keys, usage, description).option(
      '--workspace <name>',
      "whose keys; by default, your own key's",
      OWN_WORKSPACE,
    );

  add('create', 'make a key and print it, once')
    .argument('[name]', 'what the key is for')
    .option('--name <name>', 'the same, as an option')
    .addOption(
      new Option('--scope <scope>', 'each allows all that those before it do').choices(SCOPES).default('write'),
    )
    .action((given: string | undefined, options: KeyOptions & { name?: string; scope: Scope }) =>
      ask(
        options,
        (client) =>
          client.post<NewApiKey>(pathOf(options), { name: given ?? options.name ?? 'unnamed', scope: options.scope }),
        ({ key, key_id, scope, workspace_id }) => {
          console.error(`Made ${key_id}, with the ${scope} scope in "${workspace_id}". The key is not shown again:`);
          return key;
        },
      ),
    );

  add('list', 'list keys, without their secrets').action((options: KeyOptions) =>
    ask(
      options,
      (client) => client.get<{ keys: ApiKey[] }>(pathOf(options)),
      (reply) =>
        table(reply.keys, {
          ID: (key) => key.key_id,
          NAME: (key) => key.name,
          SCOPE: (key) => key.scope,
          CREATED: (key) => key.created_at.slice(0, 10),
          REVOKED: (key) => key.revoked_at?.slice(0, 10) ?? null,
        }),
    ),
  );

  add('revoke <key-id>', 'end a key, with its tokens and open streams').action((id: string, options: KeyOptions) =>
    ask(
      options,
      (client) => {
        // A URL would carry it into a proxy's log.
        if (!id.startsWith('key_'))
          throw new Error('Give the id that "muster keys list" shows, which starts with key_.');
        return client.delete<ApiKey>(`${pathOf(options)}/${segment(id)}`);
      },
      ({ key_id }) => `Revoked ${key_id}.`,
    ),
  );
}
