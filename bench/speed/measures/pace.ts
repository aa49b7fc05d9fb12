import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { judgedIn, runToEnd, setStage, upload } from '../stage.js';

const [MATCHES, PERCENT, RECORDS] = [200, 33, 2_000];
const [CALL_MS, AT_ONCE] = [500, 32];
/** The plan, and then a verdict. */
const CALLS_TO_FIRST_MATCH = 2;

/** How much longer a run takes than its model makes it, and how much it judges in vain. */
export const pace: Measure = {
  onBothQueues: true,
  async prepare({ queue, closing }) {
    const { model, serve } = await setStage(queue, closing);
    const { api } = await serve({ MUSTER_MODEL_CONCURRENCY: `${AT_ONCE}` });
    await upload(api, 'warm-up', makeCompanies(RECORDS, 0));
    await runToEnd(api, foundingRun(PERCENT, 'warm-up', MATCHES));
    model.takes(CALL_MS);

    return async (round) => {
      const companies = makeCompanies(RECORDS, round);
      await upload(api, `round-${round}`, companies);
      model.calls = 0;
      const began = performance.now();
      const seconds = () => (performance.now() - began) / 1000;
      const id = await api.create(foundingRun(PERCENT, `round-${round}`, MATCHES));
      const found: string[] = [];
      let firstMatch: number | undefined;
      for await (const event of api.stream(id)) {
        if (event.type === 'findall.candidate.generated') found.push(event.data.name);
        if (event.type === 'findall.candidate.matched') firstMatch ??= seconds();
      }
      const wall = seconds();

      // Judging one at a time, in the order found, would stop at this match.
      const passing = new Set(companies.filter(({ founded }) => founded < 1900 + PERCENT).map(({ name }) => name));
      const needed = found.indexOf(found.filter((name) => passing.has(name))[MATCHES - 1]) + 1;
      return [
        {
          measure: `A ${MATCHES}-match run / its calls' time`,
          unit: 's',
          muster: wall,
          against: (model.calls * CALL_MS) / 1000 / AT_ONCE,
          target: { atMost: 1.25 },
        },
        {
          measure: 'First match / the calls before it',
          unit: 's',
          muster: firstMatch!,
          against: (CALLS_TO_FIRST_MATCH * CALL_MS) / 1000,
          target: { atMost: 1.2 },
        },
        {
          measure: 'Candidates judged / those needed',
          unit: '',
          muster: await judgedIn(api, id),
          against: needed,
          target: { atMost: 1.1 },
        },
      ];
    };
  },
};
