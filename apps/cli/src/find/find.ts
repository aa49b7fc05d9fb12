import { type FindAllRun, type FindAllSchema, WEB } from '#contract';
import { type Client, runPath, RUNS } from '../client.js';
import { columnsIn } from '../collections/commands.js';
import { sourceFor } from '../collections/upload.js';
import { exitCodeOf } from '../exit-codes.js';
import { confirmDraft } from '../runs/confirm-draft.js';
import { cancelOn, withWorker } from '../runs/follow.js';
import { report } from '../runs/report.js';
import { say } from '../terminal/status-line.js';
import { readLists } from './lists.js';
import { type FindOptions, runInput } from './run-input.js';

const NO_WEB = 'The web was not searched. Set OPENAI_API_KEY or SEARXNG_URL for that, or name other sources with --in.';

export function find(objective: string, options: FindOptions): Promise<void> {
  return withWorker(options, async (client, stop) => {
    const input = { ...runInput(objective, options), ...(await readFiles(client, options, stop)) };
    stop.throwIfAborted();
    const { findall_id: id } = await client.postOnce<FindAllRun>(RUNS, input);
    cancelOn(stop, client, id);
    await confirmDraft(client, id);

    const { run, matched_candidates } = await report(client, id, options, { sources: options.in });
    if (!options.in && matched_candidates.length === 0 && run.status.status === 'completed') {
      const { sources } = await client.get<FindAllSchema>(`${runPath(id)}/schema`);
      if (!sources?.includes(WEB)) say(NO_WEB);
    }
    return exitCodeOf(run.status.status);
  });
}

async function readFiles(client: Client, options: FindOptions, signal: AbortSignal): Promise<object> {
  const columns = columnsIn(options);
  const lists = await readLists(client, options, columns, signal);
  const uploader = { client, options: (options.candidates ?? options.exclude) ? {} : columns, signal };
  const sources: string[] = [];
  for (const given of options.in ?? []) sources.push(await sourceFor(uploader, given));
  return { sources, ...lists };
}
