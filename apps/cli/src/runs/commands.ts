import { type Command, Option } from 'commander';
import { type FindAllRun, type Generator, LIMITS, RUN_STATUSES, type RunPage } from '#contract';
import { ask, type Shown, subcommand } from '../ask.js';
import { type Client, runPath, RUNS } from '../client.js';
import { withServer } from '../connect.js';
import { exitCodeOf } from '../exit-codes.js';
import { examples, type Limit, orNull, readLimit, wholeNumber } from '../flags.js';
import { table } from '../terminal/table.js';
import { confirmDraft } from './confirm-draft.js';
import { addField, enrichmentOf, FIELD_FORM, type Fields } from './criteria.js';
import { addExportCommand } from './export.js';
import { cancelAndWait, cancelOn, withWorker } from './follow.js';
import { type Output, withOutput } from './output-flags.js';
import { dollars, summary } from './summary.js';

export function addRunCommands(program: Command): void {
  const runs = program
    .command('runs')
    .description('list, follow, resume, extend, enrich, export and delete runs')
    .addHelpText(
      'after',
      examples(
        'runs list --status running',
        'runs resume findall_0123...',
        'runs extend findall_0123... 20',
        'runs enrich findall_0123... capital "population:integer=People living there"',
        'runs export findall_0123... --output matches.xlsx',
      ),
    );
  const printing = (name: string, description: string) =>
    withOutput(runs.command(`${name} <id>`).description(description));

  subcommand(runs, 'list', 'list runs, newest first')
    .option('--status <statuses>', `any of ${RUN_STATUSES.join(', ')}, with commas between`)
    .option('--limit <n>', 'how many', wholeNumber(1, LIMITS.pageSize), 20)
    .option('--cursor <cursor>', 'go on from an earlier list')
    .action((options: Shown & { status?: string; limit: number; cursor?: string }) => {
      const { status = '', limit, cursor = '' } = options;
      const query = new URLSearchParams({ status, limit: String(limit), cursor }).toString();
      return ask(options, (client) => client.get<RunPage>(`${RUNS}?${query}`), runsAsTable);
    });

  printing('show', 'print a run and its matches so far').action(async (id: string, options: Output) => {
    const { report } = await import('./report.js');
    await withServer(options, (client) => report(client, id, options, { leave: AbortSignal.abort() }));
  });

  printing('watch', 'follow a run to its end; Ctrl-C does not cancel it').action(
    async (id: string, options: Output) => {
      const { report } = await import('./report.js');
      await withWorker(options, async (client, leave) => {
        const { run } = await report(client, id, options, { leave });
        return exitCodeOf(run.status.status);
      });
    },
  );

  printing('resume', 'go on with a run that stopped early, retry what failed, and follow it').action(resume);

  printing('extend', "raise a run's limit, and follow it")
    .argument('<more>', 'how many more matches to find', wholeNumber(1, LIMITS.maxMatches))
    .action((id: string, additional_match_limit: number, options: Output) =>
      reopen(id, options, (client) => client.postOnce(`${runPath(id)}/extend`, { additional_match_limit })),
    );

  printing('enrich', "add fields to a run's matches, and follow it")
    .argument('<field...>', FIELD_FORM, addField)
    .addOption(new Option('--tier <tier>', 'how hard to look').choices(['base', 'core', 'pro']).default('core'))
    .action((id: string, fields: Fields, options: Output & { tier: Generator }) =>
      reopen(id, options, (client) => client.postOnce(`${runPath(id)}/enrich`, enrichmentOf(fields, options.tier))),
    );

  printing('budget', "change a run's cost cap, and follow it if it goes on")
    .argument('[dollars]', 'the cap on its whole life, or "none"; leave out after a top-up of credit', readLimit)
    .action((id: string, cap: Limit | undefined, options: Output) =>
      reopen(id, options, (client) => client.post(`${runPath(id)}/budget`, { max_cost_usd: orNull(cap) })),
    );

  subcommand(runs, 'cancel <id>', 'stop a run and keep what it has found').action((id: string, options: Shown) =>
    // It takes a worker to bring a run from cancelling to cancelled.
    ask(
      { ...options, worker: true },
      (client) => cancelAndWait(client, id),
      (run) => summary(run).join('\n'),
    ),
  );

  addExportCommand(runs, runPath);

  subcommand(runs, 'delete <id>', 'delete a run that has ended').action((id: string, options: Shown) =>
    ask(
      options,
      (client) => client.delete<object>(runPath(id)),
      () => `Deleted ${id}.`,
    ),
  );
}

async function resume(id: string, options: Output): Promise<void> {
  const { report } = await import('./report.js');
  await withWorker(options, async (client, stop) => {
    await client.postOnce(`${runPath(id)}/resume`);
    cancelOn(stop, client, id);
    // A `find` that stopped during its draft comes back in review, and nobody else would confirm it.
    await confirmDraft(client, id);
    const { run } = await report(client, id, options);
    return exitCodeOf(run.status.status);
  });
}

async function reopen(id: string, options: Output, request: (client: Client) => Promise<unknown>): Promise<void> {
  const { report } = await import('./report.js');
  await withWorker(options, async (client, stop) => {
    const { status: before } = await client.get<FindAllRun>(runPath(id));
    stop.throwIfAborted();
    await request(client);
    // A run that was already active is not this command's to cancel.
    if (!before.is_active) cancelOn(stop, client, id);
    const { run } = await report(client, id, options, { leave: before.is_active ? stop : undefined });
    // An enriched run returns to the status it had, which says nothing against the enrichment.
    const isAsBefore = before.status === 'cancelled' && run.status.status === 'cancelled';
    return exitCodeOf(isAsBefore ? 'completed' : run.status.status);
  });
}

function runsAsTable({ runs, next_cursor }: RunPage): string {
  if (runs.length === 0) return 'There are no such runs. Start one with: muster find OBJECTIVE';
  if (next_cursor) console.error(`For older runs, add --cursor ${next_cursor}`);
  return table(runs, {
    ID: (run) => run.findall_id,
    CREATED: (run) => run.created_at.slice(0, 10),
    STATUS: ({ status, waiting }) => (waiting ? `${status.status} (waiting)` : status.status),
    MATCHES: (run) => run.status.metrics.matched_candidates_count,
    COST: ({ usage }) => (usage.cost_usd === null ? 'unknown' : dollars(usage.cost_usd)),
    OBJECTIVE: (run) => run.objective,
  });
}
