import type { SearchProviderId } from '#web';
import { type LoopbackWeb, startLoopbackWeb } from '../../test/stand-ins/loopback-web/index.js';
import { type SearchServer, startSearchServer } from '../../test/stand-ins/search-server.js';
import { Baseline } from './baseline.js';
import { Closing } from '../closing.js';
import { type CoverageScores, scoreCoverage } from './coverage.js';
import type { Dataset, Query } from './data.js';
import { judgeLabel, modelEnv, startStandInModel } from './model.js';
import { outcomeOf, startProduct } from './product.js';
import { type Scores, summarise, type Truth } from './score.js';
import { scoreEach, type Setting } from './setting.js';

export const PAGE_TIMEOUT_SECONDS = 5;

export interface WebScores {
  web?: Scores;
  baseline?: Scores;
  coverage?: CoverageScores;
}

export function scoreWeb(dataset: Dataset, parts: { web: boolean; coverage: boolean }, setting: Setting) {
  const { name, records, queries } = dataset;
  const { generator, seed, progress } = setting;

  return Closing.after(async (closing): Promise<WebScores> => {
    const web = await startLoopbackWeb(records, seed);
    closing.add(web.close);
    const search = await serveSearch(web, 'searxng');
    closing.add(search.close);
    const model = setting.model ?? (await startStandInModel(closing));
    const judge = judgeLabel(model, generator);
    progress(
      `${name}: a loopback web of ${web.atlas.sites.length} sites and ${web.engine.size} indexed pages, ${judge}`,
    );
    const env = { ...modelEnv(model), ...search.env, MUSTER_PAGE_TIMEOUT_SECONDS: `${PAGE_TIMEOUT_SECONDS}` };
    const api = await startProduct(env, closing);

    const truth: Truth = { records, recordOf: (candidate) => web.atlas.recordOf(candidate) };
    const scores: WebScores = {};
    if (parts.web) {
      const run = (query: Query) => outcomeOf(api, { query, source: 'web', generator });
      scores.web = summarise(judge, await scoreEach(queries, truth, run, progress));

      progress(`${name}: the naive baseline`);
      const baseline = new Baseline(web.engine, model, generator, PAGE_TIMEOUT_SECONDS * 1000);
      closing.add(() => baseline.close());
      scores.baseline = summarise(judge, await scoreEach(queries, truth, (query) => baseline.run(query), progress));
    }
    if (parts.coverage) {
      progress(`${name}: runs stopped early`);
      scores.coverage = await scoreCoverage(api, queries, judge, setting);
    }
    return scores;
  });
}

export async function serveSearch({ engine }: LoopbackWeb, provider: SearchProviderId): Promise<SearchServer> {
  const server: SearchServer = await startSearchServer({
    provider,
    // The server filters by `site:` only afterwards, when the engine has already cut its results short.
    find: (query) => engine.search(query, server.requests.findLast((call) => call.query === query)?.include),
  });
  return server;
}
