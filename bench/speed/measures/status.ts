import { Pool } from 'undici';
import { RUNS } from '../../../test/support/api.js';
import { KEY } from '../../../test/support/muster.js';
import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { runToEnd, setStage, timed, upload } from '../stage.js';

const [CLIENTS, REQUESTS_EACH] = [32, 400];

/** Each client polls a run of its own, as fast as it is answered. */
export const status: Measure = {
  onBothQueues: false,
  async prepare({ queue, closing }) {
    const { serve, floor } = await setStage(queue, closing);
    const { api } = await serve();
    const bare = await floor('status');
    await upload(api, 'companies', makeCompanies(100, 0));
    const runs = await Promise.all(
      Array.from({ length: CLIENTS }, () => runToEnd(api, foundingRun(50, 'companies', 5))),
    );

    async function rateOf(origin: string): Promise<number> {
      const pool = new Pool(origin, { connections: CLIENTS });
      async function poll({ id }: { id: string }): Promise<void> {
        for (let made = 0; made < REQUESTS_EACH; made++) {
          const { body } = await pool.request({ method: 'GET', path: `${RUNS}/${id}`, headers: { 'x-api-key': KEY } });
          const text = await body.text();
          if (!text.includes('"completed"')) throw new Error(`${origin} answered ${text}`);
        }
      }
      const [seconds] = await timed(() => Promise.all(runs.map(poll))).finally(() => pool.destroy());
      return (CLIENTS * REQUESTS_EACH) / seconds;
    }

    const round = async () => [
      {
        measure: 'GET a run / bare Fastify and one query',
        unit: 'a second',
        muster: await rateOf(api.url),
        against: await rateOf(bare.url),
        target: { atLeast: 0.5 },
      },
    ];
    await round();
    return round;
  },
};
