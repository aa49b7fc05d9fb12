import { type Api, RUNS } from '../../../test/support/api.js';
import type { Queue } from '../../../test/support/world.js';
import { Closing } from '../../closing.js';
import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { drain, memoryOf, runToEnd, setStage, timed, upload } from '../stage.js';

const USUAL = { records: 10_000, candidates: 2_500 };
/** Low enough for ten times the candidates to stay within a run's 1,000 matches. */
const PERCENT = 3;

const JOBS = ['Upload 100,000 records', 'Judge 25,000 candidates', 'Replay 50,000 events', '/result', 'Export XLSX'];

/** Each job at ten times its usual size. */
export const size: Measure = {
  onBothQueues: false,
  needsLinux: true,
  prepare: async ({ queue }) =>
    async function round() {
      const [usual, tenfold] = [await costsAt(1, queue), await costsAt(10, queue)];
      return JOBS.flatMap((job, index) =>
        (['s', 'MB'] as const).map((unit) => ({
          measure: `${job} / a tenth: ${unit === 's' ? 'time' : 'peak memory'}`,
          unit,
          muster: tenfold[index][unit],
          against: usual[index][unit],
          target: { atMost: unit === 's' ? 12 : 1.5 },
        })),
      );
    },
};

function costsAt(times: number, queue: Queue) {
  return Closing.after(async (closing) => {
    const { serve } = await setStage(queue, closing);
    const companies = makeCompanies(times * USUAL.records, 0);
    const costs: { s: number; MB: number }[] = [];

    /** On a process of its own, since a peak never falls. */
    async function measure<T>(job: (api: Api) => Promise<T>, before?: (api: Api) => Promise<unknown>): Promise<T> {
      if (before) await serve().then(({ api, stop }) => before(api).finally(stop));
      const { api, pid, stop } = await serve();
      const [seconds, result] = await timed(() => job(api));
      costs.push({ s: seconds, MB: memoryOf(pid, 'VmHWM') });
      await stop();
      return result;
    }

    await measure((api) => upload(api, 'records', companies));
    const candidates = companies.slice(0, times * USUAL.candidates);
    const { id, judged } = await measure(
      (api) => runToEnd(api, foundingRun(PERCENT, 'candidates')),
      (api) => upload(api, 'candidates', candidates),
    );
    if (judged !== candidates.length) throw new Error(`${judged} of ${candidates.length} candidates were judged.`);
    for (const path of ['events', 'result', 'export?format=xlsx&status=all'])
      await measure((api) => drain(api, `${RUNS}/${id}/${path}`));
    return costs;
  });
}
