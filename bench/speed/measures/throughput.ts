import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { runToEnd, setStage, timed, upload } from '../stage.js';

const [RECORDS, PERCENT] = [2_000, 33];
/** Steps at once, which is a worker's default. */
const CONCURRENCY = 32;

/** What a candidate costs Muster itself, from the request to the last event of a whole run. */
export const throughput: Measure = {
  onBothQueues: true,
  async prepare({ queue, closing }) {
    const { model, serve, floor } = await setStage(queue, closing);
    const { api } = await serve({ MUSTER_WORKER_CONCURRENCY: `${CONCURRENCY}` });
    const bare = await floor('job');
    await upload(api, 'companies', makeCompanies(RECORDS, 0));

    const round = async () => {
      const [seconds, { judged }] = await timed(() => runToEnd(api, foundingRun(PERCENT, 'companies')));
      const work = { jobs: judged, concurrency: CONCURRENCY, request: model.lastJudged!.body };
      const [bareSeconds] = await timed(() => bare.ask(work));
      return [
        {
          measure: 'Candidates judged / bare BullMQ jobs',
          unit: 'a second',
          muster: judged / seconds,
          against: judged / bareSeconds,
          target: { atLeast: 0.4 },
        },
      ];
    };
    await round();
    return round;
  },
};
