import { type FindAllResult, type FindAllRun, type FindAllSchema, messageOf } from '#contract';
import { type Client, runPath } from '../client.js';
import { describeJudge, describeSources } from '../describe.js';
import { print, say } from '../terminal/status-line.js';
import { asJson } from '../terminal/text.js';
import { printExport, saveExport } from './export.js';
import { follow } from './follow.js';
import { MatchPrinter } from './match-printer.js';
import type { Output } from './output-flags.js';
import { summary, warningLine } from './summary.js';

interface Manner {
  /** Once this is aborted, the run is reported as it stands. */
  leave?: AbortSignal;
  /** The sources as the user named them. */
  sources?: string[];
}

/** Follows a run to its end. The result goes to stdout, and everything about the run to stderr. */
export async function report(
  client: Client,
  id: string,
  output: Output,
  { leave, sources }: Manner = {},
): Promise<FindAllResult> {
  const path = runPath(id);
  let result = await client.get<FindAllResult>(`${path}/result`);
  const schema = await client.get<FindAllSchema>(`${path}/schema`);
  announce(result.run, schema, sources);

  const printer = output.json || output.csv ? null : new MatchPrinter(schema);
  for (const candidate of result.candidates) printer?.printIfWhole(candidate);
  if (result.run.status.is_active && !leave?.aborted) {
    if (result.run.status.status === 'action_required') say('Waiting for the run to be confirmed.');
    for await (const event of follow(client, result, leave)) {
      if (!printer || event.type === 'error' || event.type === 'findall.status') continue;
      if (event.type === 'findall.schema.updated') printer.schema = event.data;
      else printer.printIfWhole(event.data);
    }
    result = await client.get<FindAllResult>(`${path}/result`);
  }

  for (const candidate of result.candidates) printer?.print(candidate);
  if (output.json) print(asJson(result));
  try {
    if (output.csv) await printExport(client, path);
    if (output.output) await saveExport(client, path, output.output);
  } catch (error) {
    throw new Error(`${messageOf(error)}\nThe matches are kept: muster runs export ${id}`, { cause: error });
  }
  say(...result.run.warnings.map(warningLine), ...summary(result.run));
  if (result.run.error) say(`error: ${result.run.error.message}`);
  return result;
}

function announce(run: FindAllRun, schema: FindAllSchema, sources = schema.sources ?? []): void {
  say(
    `Judge:    ${describeJudge(run.judge)}`,
    `Sources:  ${describeSources(sources)}`,
    `Finding:  ${schema.entity_type || schema.objective}`,
    ...schema.match_conditions.map(({ description }) => `  - ${description}`),
    '',
  );
}
