import { type Candidate, type FindAllResult, LIMITS, type StoredSource } from '#contract';
import type { Tier } from '#model';
import { Api, RUNS } from '../../test/support/api.js';
import { type Env, KEY, muster, scratchFolder } from '../../test/support/muster.js';
import type { Closing } from '../closing.js';
import type { Query } from './data.js';
import type { Outcome } from './score.js';

export interface RunPlan {
  query: Query;
  source: string;
  generator: Tier;
  limit?: number;
}

/** The built server, on a database of its own. */
export async function startProduct(env: Env, closing: Closing): Promise<Api> {
  const folder = scratchFolder();
  closing.add(folder.remove);
  const server = muster(['serve'], {
    MUSTER_DATA_DIR: folder.path,
    MUSTER_API_KEY: KEY,
    MUSTER_ALLOW_HOSTS: '127.0.0.1',
    MUSTER_SEARCH: 'none',
    // One in a .env would win over the stand-in's address.
    MUSTER_SEARCH_BASE_URL: '',
    ...env,
  });
  closing.add(server.stop);
  const [, url] = await server.printed(/listening on (\S+)\n/);
  return new Api(url, KEY);
}

/** The gold answers stay here: the server is sent only what a user would send. */
export async function runQuery(api: Api, { query, source, generator, limit }: RunPlan): Promise<FindAllResult> {
  const { objective, entity_type, match_conditions } = query;
  const match_limit = limit ?? LIMITS.maxMatches;
  const id = await api.create({ objective, entity_type, match_conditions, generator, match_limit, sources: [source] });
  // A stream can end before a long run does.
  do await api.events(id);
  while ((await api.get(`${RUNS}/${id}`)).status.is_active);
  return api.result(id);
}

export async function outcomeOf(api: Api, plan: RunPlan): Promise<Outcome> {
  const started = performance.now();
  const { run, candidates } = await runQuery(api, plan);
  return {
    seconds: (performance.now() - started) / 1000,
    candidates: candidates.map(({ name, url, match_status }) => ({ name, url, isMatch: match_status === 'matched' })),
    ...(await checkExcerpts(candidates, (id) => storedText(api, id))),
    judged: candidates.filter(({ match_status }) => match_status.endsWith('matched')).length,
    usage: run.usage,
    costUsd: run.usage.cost_usd,
    ending: run.status.termination_reason ?? run.status.status,
    error: run.error?.message ?? null,
  };
}

/** Every excerpt of every candidate, matched or not, must be in its source letter for letter. */
async function checkExcerpts(
  candidates: Pick<Candidate, 'basis'>[],
  textOf: (sourceId: string) => Promise<string | undefined>,
): Promise<Pick<Outcome, 'excerpts' | 'absentExcerpts'>> {
  const texts = new Map<string, string | undefined>();
  const counts = { excerpts: 0, absentExcerpts: 0 };
  const citations = candidates.flatMap(({ basis = [] }) => basis.flatMap((field) => field.citations));
  for (const { source_id, excerpts } of citations) {
    if (!texts.has(source_id)) texts.set(source_id, await textOf(source_id));
    counts.excerpts += excerpts.length;
    counts.absentExcerpts += excerpts.filter((excerpt) => !texts.get(source_id)?.includes(excerpt)).length;
  }
  return counts;
}

async function storedText(api: Api, sourceId: string): Promise<string | undefined> {
  const response = await api.send('GET', `/v1beta/sources/${sourceId}`);
  return ((await response.json()) as Partial<StoredSource>).text;
}
