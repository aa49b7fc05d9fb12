import type { Command } from 'commander';
import { LIMITS, type Monitor, type MonitorReport, type MonitorRun } from '#contract';
import { ask, type Shown, subcommand } from '../ask.js';
import { segment } from '../client.js';
import { exitCodeOf } from '../exit-codes.js';
import { examples, type Limit, orNull, readLimit, readNumber } from '../flags.js';
import { addExportCommand } from '../runs/export.js';
import { cancelOn, untilEnded, withWorker } from '../runs/follow.js';
import { print, say } from '../terminal/status-line.js';
import { asJson } from '../terminal/text.js';
import { historyAsTable, monitorAsText, monitorsAsTable, reportAsText } from './print.js';

interface MonitorOptions extends Shown {
  schedule?: string;
  timezone?: string;
  limit?: number;
  recheck?: boolean;
  staleAfter?: number;
  maxCost?: Limit;
  webhook?: string;
}

type Report = MonitorRun & MonitorReport;

const MONITORS = '/findall/monitors';
const pathOf = (id: string) => `${MONITORS}/${segment(id)}`;

export function addMonitorCommands(program: Command): void {
  const monitors = program
    .command('monitors')
    .description('repeat a run on a schedule, and see what is new')
    .addHelpText(
      'after',
      examples('monitors create findall_0123... every Monday at 9 AM EST', 'monitors trigger monitor_4567...'),
    );
  const add = (usage: string, description: string) => subcommand(monitors, usage, description);

  withSettings(add('create <run-id> [schedule...]', 'repeat a run, such as "every Monday at 9 AM EST"')).action(
    (findall_id: string, words: string[], options: MonitorOptions) => {
      const body = { findall_id, ...settingsIn(options), schedule: words.join(' ') || options.schedule };
      return ask(options, (client) => client.postOnce<Monitor>(MONITORS, body), monitorAsText);
    },
  );

  add('list', 'list monitors').action((options: Shown) =>
    ask(
      options,
      (client) => client.get<{ monitors: Monitor[] }>(`${MONITORS}?limit=${LIMITS.monitors}`),
      (reply) => monitorsAsTable(reply.monitors),
    ),
  );

  add('show <id>', 'show a monitor and its next runs').action((id: string, options: Shown) =>
    ask(options, (client) => client.get<Monitor>(pathOf(id)), monitorAsText),
  );

  withSettings(add('update <id>', 'change a monitor'))
    .option('--no-recheck', 'stop judging known matches again')
    .action((id: string, options: MonitorOptions) =>
      ask(options, (client) => client.patch<Monitor>(pathOf(id), settingsIn(options)), monitorAsText),
    );

  for (const [verb, description] of Object.entries({
    pause: 'start no more scheduled runs',
    resume: 'carry on from the next slot',
  })) {
    add(`${verb} <id>`, description).action((id: string, options: Shown) =>
      ask(options, (client) => client.post<Monitor>(`${pathOf(id)}/${verb}`), monitorAsText),
    );
  }

  add('trigger <id>', 'run it now, and print what is new or changed').action(trigger);

  add('history <id> [number]', 'list its runs, or print what one of them reported').action(
    (id: string, number: string | undefined, options: Shown) =>
      number === undefined
        ? ask(
            options,
            (client) => client.get<{ runs: MonitorRun[] }>(`${pathOf(id)}/runs`),
            ({ runs }) => historyAsTable(runs),
          )
        : ask(options, (client) => client.get<Report>(`${pathOf(id)}/runs/${segment(number)}`), reportAsText),
  );

  addExportCommand(monitors, pathOf);

  add('delete <id>', 'delete a monitor, with its history and pooled results').action((id: string, options: Shown) =>
    ask(
      options,
      (client) => client.delete<object>(pathOf(id)),
      () => `Deleted ${id}.`,
    ),
  );
}

function trigger(id: string, options: Shown): Promise<void> {
  return withWorker(options, async (client, stop) => {
    const { findall_id, number } = await client.postOnce<MonitorRun>(`${pathOf(id)}/trigger`);
    if (findall_id) {
      say(`Started ${findall_id}`);
      cancelOn(stop, client, findall_id);
      await untilEnded(client, findall_id);
    }
    const report = await client.get<Report>(`${pathOf(id)}/runs/${number}`);
    print(options.json ? asJson(report) : reportAsText(report));
    return exitCodeOf(report.status);
  });
}

function withSettings(command: Command): Command {
  return command
    .option('--schedule <when>', 'plain English or cron')
    .option('--timezone <zone>', 'such as Europe/Amsterdam; by default the one in the schedule, else UTC')
    .option('--limit <n>', 'the most new matches in each run', readNumber)
    .option('--recheck', 'also judge known matches again, and report what changed')
    .option('--stale-after <days>', 'when a non-match may be judged again', readNumber)
    .option('--max-cost <dollars>', 'the cap on each run, or "none"', readLimit)
    .option('--webhook <url>', 'where to send the new and changed records, or "none"');
}

function settingsIn({ schedule, timezone, limit, recheck, staleAfter, maxCost, webhook }: MonitorOptions): object {
  return {
    schedule,
    timezone,
    recheck,
    match_limit: limit,
    stale_after_days: staleAfter,
    max_cost_usd: orNull(maxCost),
    webhook: orNull(webhook) && { url: webhook },
  };
}
