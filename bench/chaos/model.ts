import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { Random } from '../../test/stand-ins/loopback-web/random.js';
import { completionReply, errorReply, type ModelCall, startModelServer } from '../../test/stand-ins/model-server.js';
import { lineOf, readingModel } from '../../test/stand-ins/reading-model.js';
import { type Call, PROBE } from './record.js';
import { CALL_USAGE, TAG, tagIn } from './shapes.js';
import { QUERIES } from './web.js';

export type Storm = 429 | 500 | 'hang';

const PROBE_SUBJECT = 'Example Company';

/** Each process has its name for a key, which tells the model whose call it is. */
export const keyOf = (name: string) => name.replace(' ', '-');

/** The stand-in model, with a till: it notes every call that it answers. */
export async function startModel(seed: number) {
  const open = new Set<{ worker: string }>();
  const model = {
    calls: [] as Call[],
    /** Thinking time, which keeps calls in flight without keeping the processors busy. */
    latencyMs: [0, 0] as [number, number],
    storm: null as Storm | null,
    stormed: 0,
    openCalls: (worker?: string) => [...open].filter((call) => !worker || call.worker === worker).length,
  };

  async function weather(storm: Storm, { signal }: ModelCall) {
    model.stormed++;
    if (storm === 429) return errorReply(429, 'Rate limit reached.', {}, { 'retry-after': '1' });
    if (storm === 'hang' && !signal.aborted) await once(signal, 'abort');
    return errorReply(500, 'The server had an error.');
  }

  async function answer(call: ModelCall) {
    // The server's own list would hold every prompt of the trial.
    server.requests.length = 0;
    if (model.storm) return weather(model.storm, call);
    // The date would make a repeat after midnight look like new work.
    const input = call.input.replace(/^Today: .*/, '');
    const entry = {
      tag: lineOf(call, 'Entity') === PROBE_SUBJECT ? PROBE : tagIn(input),
      work: createHash('sha256').update(input).digest('hex').slice(0, 16),
      worker: String(call.headers.authorization).replace('Bearer ', '').replace('-', ' '),
      start: Date.now(),
    };
    open.add(entry);
    await delay(new Random(seed, entry.work).between(...model.latencyMs));
    open.delete(entry);
    // A provider bills a call that it has taken on, even if the caller is gone by the end.
    model.calls.push({ ...entry, end: Date.now() });
    const untagged = { ...call, input: input.replace(new RegExp(TAG, 'g'), '') };
    const reply = call.name === 'explore' ? nextQuery(input, entry.tag) : await readingModel(untagged);
    return completionReply({ content: JSON.stringify(reply) }, { usage: CALL_USAGE });
  }

  const server = await startModelServer({ answer });
  return Object.assign(model, { url: server.url, close: server.close });
}

/** The query carries the run's tag, so that the search provider knows whom it has answered. */
function nextQuery(input: string, tag: string) {
  const left = QUERIES.map((query) => `${query} ${tag}`).filter((query) => !input.includes(query));
  return { queries: left.slice(0, 1).map((query) => ({ slice: '', query })) };
}
