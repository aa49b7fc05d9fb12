import type { Command } from 'commander';
import { type NewWorkspace, OWN_WORKSPACE, type RotatedSecret, type Workspace } from '#contract';
import { ask, type Shown, subcommand } from '../ask.js';
import { segment } from '../client.js';
import { examples, type Limit, orNull, readLimit, readNumber } from '../flags.js';
import { dollars } from '../runs/summary.js';
import { fields, table } from '../terminal/table.js';

interface LimitOptions extends Shown {
  credit?: Limit;
  addCredit?: number;
  maxActiveRuns?: Limit;
  maxRunsPerHour?: Limit;
  maxStreams?: Limit;
}

const pathOf = (name: string) => `/workspaces/${segment(name)}`;

export function addWorkspaceCommands(program: Command): void {
  const workspaces = program
    .command('workspaces')
    .description('manage workspaces, their credit, quotas and webhook secrets')
    .addHelpText('after', examples('workspaces create sales --credit 50', 'workspaces update sales --add-credit 20'));

  withLimits(
    subcommand(workspaces, 'create <name>', 'make a workspace and print its admin key and webhook secret, once'),
  ).action((workspace_id: string, options: LimitOptions) =>
    ask(
      options,
      (client) => client.post<NewWorkspace>('/workspaces', { workspace_id, ...limitsIn(options) }),
      ({ admin_key, webhook_secret }) => {
        console.error(`Made the workspace "${workspace_id}". These are not shown again:`);
        return fields({ 'Admin key': admin_key.key, 'Webhook secret': webhook_secret });
      },
    ),
  );

  subcommand(workspaces, 'list', 'list workspaces with their credit and quotas').action((options: Shown) =>
    ask(
      options,
      (client) => client.get<{ workspaces: Workspace[] }>('/workspaces'),
      (reply) => asTable(reply.workspaces),
    ),
  );

  withLimits(subcommand(workspaces, 'update <name>', "change a workspace's credit or quotas"))
    .option('--add-credit <dollars>', 'add to its credit', readNumber)
    .action((name: string, options: LimitOptions) =>
      ask(
        options,
        (client) => client.patch<Workspace>(pathOf(name), { ...limitsIn(options), add_credit_usd: options.addCredit }),
        (workspace) => asTable([workspace]),
      ),
    );

  subcommand(workspaces, 'rotate-secret [name]', 'make a new webhook secret and print it, once')
    .option('--overlap <seconds>', 'how long the former secret also signs (default: a day)', readNumber)
    .action((name: string | undefined, options: Shown & { overlap?: number }) =>
      ask(
        options,
        (client) =>
          client.post<RotatedSecret>(`${pathOf(name ?? OWN_WORKSPACE)}/webhook-secret`, {
            overlap_seconds: options.overlap,
          }),
        ({ webhook_secret, former_secret_until }) => {
          console.error(`The former secret also signs until ${former_secret_until}. The new one is not shown again:`);
          return webhook_secret;
        },
      ),
    );

  subcommand(workspaces, 'delete <name>', 'delete a workspace with its keys, runs, monitors and collections')
    .requiredOption('--yes', 'confirm that all of it is to go, for good')
    .action((name: string, options: Shown) =>
      ask(
        options,
        (client) => client.delete<Workspace>(pathOf(name)),
        ({ workspace_id }) => `Deleted the workspace "${workspace_id}".`,
      ),
    );
}

function withLimits(command: Command): Command {
  return command
    .option('--credit <dollars>', 'what it may still spend, or "none" for no limit', readLimit)
    .option('--max-active-runs <n>', 'runs and tasks at work at once, or "none"', readLimit)
    .option('--max-runs-per-hour <n>', 'runs and tasks created in an hour, or "none"', readLimit)
    .option('--max-streams <n>', 'event streams open at once, or "none"', readLimit);
}

function limitsIn(options: LimitOptions): object {
  return {
    credit_usd: orNull(options.credit),
    max_active_runs: orNull(options.maxActiveRuns),
    max_runs_per_hour: orNull(options.maxRunsPerHour),
    max_streams: orNull(options.maxStreams),
  };
}

function asTable(workspaces: Workspace[]): string {
  return table(workspaces, {
    NAME: (one) => one.workspace_id,
    CREDIT: (one) => (one.credit_usd === null ? 'no limit' : dollars(one.credit_usd)),
    'ACTIVE RUNS': (one) => one.max_active_runs ?? 'no limit',
    'RUNS AN HOUR': (one) => one.max_runs_per_hour ?? 'no limit',
    STREAMS: (one) => one.max_streams ?? 'no limit',
  });
}
