import { type FindAllResult, type FindAllRun, type FindAllSchema, WEB } from '#contract';
import type { Client } from '../client.js';
import { withServer } from '../connect.js';
import { describeJudge, describeSources } from '../describe.js';
import { interruption } from '../interruption.js';
import { checkOutput, printCsv, saveMatches } from './export.js';
import { readLists } from './lists.js';
import { matchAsText, plain, summary } from './print.js';
import { sourceFor } from './upload.js';

export interface FindOptions {
  in?: string[];
  candidates?: string;
  exclude?: string[];
  nameColumn?: string;
  urlColumn?: string;
  sheet?: string;
  limit: number;
  json?: boolean;
  csv?: boolean;
  output?: string;
}

const NO_WEB = 'The web was not searched. Set OPENAI_API_KEY or SEARXNG_URL for that, or name other sources with --in.';

/** The result goes to stdout, and everything about the run to stderr. */
export async function find(objective: string, options: FindOptions): Promise<void> {
  if (options.output) await checkOutput(options.output);
  const stop = interruption();
  try {
    await withServer({ worker: true }, (client) => search(client, objective, options, stop));
  } catch (error) {
    if (!stop.aborted) throw error;
  }
  if (stop.aborted) process.exitCode = 130;
}

async function search(client: Client, objective: string, options: FindOptions, stop: AbortSignal): Promise<void> {
  const columns = { name_column: options.nameColumn, url_column: options.urlColumn, sheet: options.sheet };
  const lists = await readLists(client, options, columns, stop);
  const uploader = { client, options: (options.candidates ?? options.exclude) ? {} : columns, signal: stop };
  const sources: string[] = [];
  for (const given of options.in ?? []) sources.push(await sourceFor(uploader, given));
  // The run drafts its own schema, because /ingest gives a slow model less than a minute.
  const run = await client.post<FindAllRun>('/findall/runs', {
    objective,
    review: true,
    match_limit: options.limit,
    sources,
    ...lists,
  });
  const path = `/findall/runs/${run.findall_id}`;
  client.cancelOn(stop, path);
  await follow(client, path, options, stop);

  const schema = await client.get<FindAllSchema>(`${path}/schema`);
  const result = await client.get<FindAllResult>(`${path}/result`);
  if (options.json) console.log(JSON.stringify(result, null, 2));
  if (options.csv) await printCsv(client, path);
  if (options.output) await saveMatches(client, path, options.output);
  for (const { message } of result.run.warnings) console.error(`warning: ${plain(message)}`);
  console.error(summary(result.run));
  if (!options.in && result.matched_candidates.length === 0 && !schema.sources?.includes(WEB)) console.error(NO_WEB);
  if (result.run.error) throw new Error(plain(result.run.error.message));
}

async function follow(client: Client, path: string, options: FindOptions, stop: AbortSignal): Promise<void> {
  let matches = 0;
  let lastId = '';
  let hasHinted = false;
  for await (const event of client.events(path)) {
    const isHeartbeat = event.event_id === lastId;
    lastId = event.event_id;
    if (event.type === 'findall.candidate.matched' && !options.json && !options.csv)
      console.log(matchAsText(event.data, ++matches));
    if (event.type !== 'findall.status') continue;

    const { status } = event.data.status;
    if (status === 'action_required' && !isHeartbeat) {
      announce(event.data, await client.get<FindAllSchema>(`${path}/schema`), options);
      await client.post(`${path}/confirm`).catch((error: unknown) => {
        if (!stop.aborted) throw error;
      });
    }
    if (status === 'queued' && isHeartbeat && !hasHinted) {
      console.error(
        'Waiting for the model or for a worker. If none is running, start one with: muster serve --role worker',
      );
      hasHinted = true;
    }
  }
}

function announce(run: FindAllRun, schema: FindAllSchema, options: FindOptions): void {
  console.error(
    [
      `Judge:    ${describeJudge(run.judge)}`,
      `Sources:  ${describeSources(options.in ?? schema.sources ?? [])}`,
      `Finding:  ${plain(schema.entity_type)}`,
      ...schema.match_conditions.map(({ description }) => `  - ${plain(description)}`),
      '',
    ].join('\n'),
  );
}
