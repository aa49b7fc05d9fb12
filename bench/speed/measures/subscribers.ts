import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { RUNS } from '../../../test/support/api.js';
import { query } from '../../../test/support/database.js';
import { KEY } from '../../../test/support/muster.js';
import { foundingRun, makeCompanies } from '../companies.js';
import type { Measure } from '../measure.js';
import { setStage, upload } from '../stage.js';

const [SUBSCRIBERS, VERDICTS, GAP_MS] = [1_000, 60, 100];
/** An idle connection reports what it has done this late, and subscribing, as any request does, takes queries. */
const STATISTICS_LAG_MS = 10_500;
const VERDICT = /"type":"findall\.candidate\.(?:un)?matched","timestamp":"(.*?)"/g;

const DATABASE_USE = `
  SELECT numbackends AS connections, xact_commit::int AS transactions FROM pg_stat_database WHERE datname = current_database()`;

/** An event's timestamp is taken as its transaction begins, so Muster's delay includes the whole of the commit. */
export const subscribers: Measure = {
  onBothQueues: false,
  async prepare({ queue, closing }) {
    const { model, serve, floor, databaseUrl } = await setStage(queue, closing);
    const { api } = await serve({ MUSTER_MODEL_CONCURRENCY: '1' });
    const bare = await floor('broadcaster');
    await upload(api, 'companies', makeCompanies(VERDICTS, 0));

    async function runFor(count: number) {
      let open = () => {};
      const gate = new Promise<void>((resolve) => (open = resolve));
      const waiting = new Promise<void>((resolve) => {
        model.wait = ({ name }) => name === 'answer' && (resolve(), gate.then(() => delay(GAP_MS)));
      });
      const id = await api.create(foundingRun(33, 'companies'));
      await waiting;
      const cursor = (await api.result(id)).last_event_id;
      const heard = await subscribe(`${api.url}${RUNS}/${id}/events?last_event_id=${cursor}`, count);
      await delay(STATISTICS_LAG_MS);
      const [before] = await query(databaseUrl, DATABASE_USE);
      open();
      const p99 = await heard();
      const [{ connections, transactions }] = await query(databaseUrl, DATABASE_USE);
      return { id, cursor, p99, connections, transactions: transactions - before.transactions };
    }

    const alone = await runFor(1);
    const events = (await api.events(alone.id, alone.cursor)).filter(({ type }) => type.endsWith('matched'));
    async function broadcast(): Promise<number> {
      const heard = await subscribe(bare.url, SUBSCRIBERS);
      return (await Promise.all([heard(), bare.ask({ events, gapMs: GAP_MS })]))[0];
    }

    const round = async () => {
      const crowd = await runFor(SUBSCRIBERS);
      return [
        {
          measure: 'p99 to 1,000 subscribers / a bare broadcaster',
          unit: 'ms',
          muster: crowd.p99,
          against: await broadcast(),
          target: { atMost: 3 },
        },
        ...(['connections', 'transactions'] as const).map((use) => ({
          measure: `Database ${use} with them / with one`,
          unit: '',
          muster: crowd[use],
          against: alone[use],
          target: { atMost: 1.5 },
        })),
      ];
    };
    await round();
    return round;
  },
};

/** Resolves once all are connected, to a function that waits for the streams to end and gives the p99 of the delays. */
async function subscribe(url: string, count: number): Promise<() => Promise<number>> {
  const delays: number[] = [];
  const ends: Promise<unknown>[] = [];
  for (let index = 0; index < count; index++) {
    const request = get(url, { agent: false, headers: { 'x-api-key': KEY } });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    let rest = '';
    response.setEncoding('latin1').on('data', (text: string) => {
      const frames = (rest + text).split('\n\n');
      rest = frames.pop()!;
      for (const [, stamp] of frames.join().matchAll(VERDICT)) delays.push(Date.now() - Date.parse(stamp));
    });
    ends.push(once(response, 'end'));
  }
  return async () => {
    await Promise.all(ends);
    if (delays.length !== count * VERDICTS) throw new Error(`${delays.length} of ${count * VERDICTS} events arrived.`);
    return delays.sort((a, b) => a - b)[Math.floor(0.99 * delays.length)];
  };
}
