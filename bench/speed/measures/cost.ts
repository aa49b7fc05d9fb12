import { OPENAI_MODELS } from '#model';
import { startLoopbackWeb } from '../../../test/stand-ins/loopback-web/index.js';
import { Baseline } from '../../eval/baseline.js';
import type { Dataset } from '../../eval/data.js';
import { modelEnv, startStandInModel } from '../../eval/model.js';
import { outcomeOf, startProduct } from '../../eval/product.js';
import { scoreQuery, summarise, type Truth } from '../../eval/score.js';
import { PAGE_TIMEOUT_SECONDS, serveSearch } from '../../eval/web.js';
import { sum } from '../../figures.js';
import { decimal } from '../../table.js';
import { makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { TokenProfile } from '../token-profile.js';

const MATCHES = 100;
/** Parallel's Core generator at 100 matches: $2 a run and $0.15 a match. */
const PARALLEL_USD_A_MATCH = 0.17;

/** Web runs on `core`, billed as the default models and Brave, the cheapest search that has a price. */
export const cost: Measure = {
  onBothQueues: false,
  oneRound: true,
  async prepare({ closing, dataset = madeUp() }) {
    const web = await startLoopbackWeb(dataset.records);
    closing.add(web.close);
    const search = await serveSearch(web, 'brave');
    closing.add(search.close);
    const profile = new TokenProfile();
    const model = {
      ...(await startStandInModel(closing, (call, reply) => profile.add(call, reply))),
      models: OPENAI_MODELS,
      harvestsOnBase: true,
    };
    const env = { ...modelEnv(model), ...search.env, MUSTER_PAGE_TIMEOUT_SECONDS: `${PAGE_TIMEOUT_SECONDS}` };
    const api = await startProduct(env, closing);
    const baseline = new Baseline(web.engine, await startStandInModel(closing), 'core', PAGE_TIMEOUT_SECONDS * 1000);
    closing.add(() => baseline.close());

    const truth: Truth = { records: dataset.records, recordOf: (candidate) => web.atlas.recordOf(candidate) };
    // Only these can be scored by the stand-in, which needs the condition's own words.
    const queries = dataset.queries.filter(({ kind }) => kind === 'stated');

    return async () => {
      const [ours, theirs, dollars] = [[], [], []] as [Score[], Score[], number[]];
      for (const query of queries) {
        const limit = Math.min(MATCHES, query.gold.length);
        const outcome = await outcomeOf(api, { query, source: 'web', generator: 'core', limit });
        if (outcome.error) throw new Error(outcome.error);
        dollars.push(outcome.costUsd!);
        ours.push(scoreQuery(query, outcome, truth));
        theirs.push(scoreQuery(query, await baseline.run(query), truth));
      }
      const [[muster], [naive]] = [ours, theirs].map((scores) => summarise('', scores).kinds);
      console.error(profile.text(muster.matches));
      console.error(
        `Besides, ${decimal(muster.usage.searches / muster.matches, 2)} searches and ${decimal(muster.judged / muster.matches, 2)} candidates judged.`,
      );
      return [
        {
          measure: 'Input a judged candidate / the baseline',
          unit: 'tokens',
          muster: muster.usage.input_tokens / muster.judged,
          against: naive.usage.input_tokens / naive.judged,
          target: { atMost: 0.2 },
        },
        {
          measure: 'Recall / the baseline',
          unit: '',
          muster: muster.recall!,
          against: naive.recall!,
          target: { atLeast: 1 },
        },
        {
          measure: "A match, estimated / Parallel Core's price",
          unit: '$',
          muster: sum(dollars) / muster.matches,
          against: PARALLEL_USD_A_MATCH,
          target: { atMost: 0.1 },
        },
      ];
    };
  },
};

type Score = ReturnType<typeof scoreQuery>;

function madeUp(): Dataset {
  const records = makeCompanies(1_500, 0);
  const query = {
    number: 1,
    kind: 'stated',
    objective: 'Find companies headquartered in Norway that were founded before 1950',
    entity_type: 'companies',
    match_conditions: [
      { name: 'headquarters', description: 'Company must be headquartered in Norway.' },
      { name: 'founded', description: 'Company must have been founded before 1950.' },
    ],
    gold: records.filter(({ home, founded }) => home.endsWith('Norway') && founded < 1950).map(({ url }) => url),
    undecided: [],
  };
  return { name: 'made-up companies', records, queries: [query] };
}
