import { LIMITS } from '#contract';
import type { WebRecord } from '../../test/stand-ins/loopback-web/index.js';
import { Closing } from '../closing.js';
import type { Dataset, Query } from './data.js';
import { startGoldJudge } from './gold-judge.js';
import { judgeLabel, modelEnv } from './model.js';
import { outcomeOf, startProduct } from './product.js';
import { type Scores, summarise, type Truth } from './score.js';
import { scoreEach, type Setting } from './setting.js';

const COLLECTION = 'records';

export function scoreCollection({ name, records, queries }: Dataset, setting: Setting): Promise<Scores> {
  const { generator, progress } = setting;
  const byUrl = new Map(records.map((record) => [record.url, record]));
  const truth: Truth = { records, recordOf: ({ url }) => byUrl.get(url) };

  return Closing.after(async (closing) => {
    const gold = setting.judge === 'gold' ? await startGoldJudge(records, closing) : null;
    const model = gold?.model ?? setting.model;
    const judge = judgeLabel(model, generator);
    progress(`${name}: ${records.length} records as a collection, ${judge}`);
    const api = await startProduct(modelEnv(model), closing);
    for (const documents of uploads(records))
      await api.post(`/v1beta/collections/${COLLECTION}/documents`, { documents });
    const outcome = (query: Query) => outcomeOf(api, { query, source: COLLECTION, generator });
    const run = (query: Query) => gold?.during(query, () => outcome(query)) ?? outcome(query);
    return summarise(judge, await scoreEach(queries, truth, run, progress));
  });
}

function uploads(records: WebRecord[]): WebRecord[][] {
  const batches: WebRecord[][] = [];
  let room = 0;
  for (const record of records) {
    const bytes = Buffer.byteLength(JSON.stringify(record));
    if (bytes > room) {
      batches.push([]);
      room = LIMITS.jsonBodyBytes / 2;
    }
    batches.at(-1)!.push(record);
    room -= bytes;
  }
  return batches;
}
