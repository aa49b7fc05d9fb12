import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { runToEnd, setStage, timed, upload } from '../stage.js';

const [WORKERS, AT_ONCE, CALL_MS, PERCENT] = [4, 16, 500, 33];
/** Each worker gets this many, so that planning and the last calls are the same share of both runs. */
const RECORDS_A_WORKER = 400;

/** Whether one run speeds up with more workers. */
export const workers: Measure = {
  onBothQueues: true,
  async prepare({ queue, closing }) {
    const { model, serve } = await setStage(queue, closing);
    const { api } = await serve({}, '--role', 'api');
    const startWorker = () => serve({ MUSTER_MODEL_CONCURRENCY: `${AT_ONCE}` }, '--role', 'worker');
    for (const count of [1, WORKERS]) await upload(api, `for-${count}`, makeCompanies(count * RECORDS_A_WORKER, 0));

    async function rateOf(count: number): Promise<number> {
      const started = await Promise.all(Array.from({ length: count }, startWorker));
      const run = () => runToEnd(api, foundingRun(PERCENT, `for-${count}`));
      model.takes(0);
      await run();
      model.takes(CALL_MS);
      const [seconds, { judged }] = await timed(run);
      await Promise.all(started.map((worker) => worker.stop()));
      return judged / seconds;
    }

    return async () => [
      {
        measure: `Judged by ${WORKERS} workers / by one`,
        unit: 'a second',
        muster: await rateOf(WORKERS),
        against: await rateOf(1),
        target: { atLeast: 3.4 },
      },
    ];
  },
};
