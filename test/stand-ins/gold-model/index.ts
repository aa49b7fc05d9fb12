import type { MatchCondition } from '#contract';
import type { WebRecord } from '../loopback-web/index.js';
import type { ModelCall } from '../model-server.js';
import { lineOf, passagesIn } from '../reading-model.js';
import { quoteFrom } from './quote.js';
import { oneLine, RecordIndex } from './record-index.js';

export interface GoldCondition extends MatchCondition {
  /** The URLs of the records that meet it. */
  met: Set<string>;
  wordings: string[];
}

/**
 * A model that is always right about one query, because it has the answers. It shows what a run finds and pays for
 * when no verdict is at fault. It throws on a request that it does not understand, since a guess would skew the figures.
 */
export class GoldModel {
  /** The URLs of the records that any call has shown, in the order of their first showing. */
  readonly examined = new Set<string>();
  private readonly records: RecordIndex;

  constructor(
    records: WebRecord[],
    private readonly conditions: GoldCondition[],
  ) {
    this.records = new RecordIndex(records);
  }

  reply(call: ModelCall): object {
    if (call.name === 'plan') return this.plan(call);
    if (call.name === 'harvest') return this.harvest(call);
    if (call.name === 'answer') return this.answer(call);
    throw new Error(`The gold judge cannot answer the prompt "${call.name}".`);
  }

  private plan(call: ModelCall): object {
    const [, breadth] = /^at most (\d+)$/.exec(lineOf(call, 'Queries for each condition')) ?? [];
    if (!breadth) throw new Error('The gold judge cannot tell how many queries the plan asks for.');
    return this.forEachCondition(call, ({ wordings }) => wordings.slice(0, Number(breadth)));
  }

  /** Muster takes a record that is named like a file, such as "Tasks.md", for prose, and asks whom it names. */
  private harvest(call: ModelCall): object {
    const [{ name, url }] = this.records.behind(lineOf(call, 'Text'), passagesIn(call));
    this.examined.add(url);
    const asksSubject = Object.keys(call.schema?.properties ?? {}).includes('subject');
    return { entities: [{ name, url: null, description: null, fits: [] }], ...(asksSubject && { subject: name }) };
  }

  private answer(call: ModelCall): object {
    const passages = passagesIn(call).map((passage, index) => ({ ...passage, number: index + 1 }));
    const sources = [...new Set(passages.map(({ source }) => source))].map((source) => {
      const shown = passages.filter((passage) => passage.source === source);
      return { shown, records: this.records.behind(source.title, shown) };
    });
    const possible = sources.flatMap(({ records }) => records);
    const entity = this.records.entity(lineOf(call, 'Entity'), lineOf(call, 'URL'), possible);

    this.examined.add(entity.url);
    for (const { records } of sources) if (!records.includes(entity)) this.examined.add(records[0].url);

    const own = sources.flatMap(({ shown, records }) => (records.includes(entity) ? shown : []));
    const objections = call.input.match(/^- q\d+ was .*/gm)?.join('\n') ?? '';
    return this.forEachCondition(call, ({ met, wordings }) => {
      const quote = quoteFrom(own, wordings, objections);
      return quote ? verdictOf(met.has(entity.url), quote) : unknown(wordings);
    });
  }

  /** A follow-up or a re-ask numbers only the conditions that are open, so a key does not say which one it is. */
  private forEachCondition(call: ModelCall, answer: (condition: GoldCondition) => object): object {
    const answers = Object.keys(call.schema?.properties ?? {}).map((key) => {
      const line = call.input.split('\n').find((one) => one.startsWith(`${key} (`));
      const condition = this.conditions.find(
        ({ name, description }) => line === oneLine(`${key} (${name}): ${description}`),
      );
      if (!condition) throw new Error(`The gold judge has no answers for "${line ?? key}".`);
      return [key, answer(condition)];
    });
    return Object.fromEntries(answers);
  }
}

function verdictOf(isMet: boolean, quote: object): object {
  return {
    quotes: [quote],
    reasoning: `The entity's own record shows that it ${isMet ? 'meets' : 'does not meet'} the condition.`,
    value: null,
    verdict: isMet ? 'met' : 'not_met',
    confidence: 'high',
    look_for: null,
  };
}

function unknown(wordings: string[]): object {
  return {
    quotes: [],
    reasoning: "Nothing that was shown can be quoted from the entity's own record.",
    value: null,
    verdict: 'unknown',
    confidence: 'low',
    look_for: wordings[0] ?? null,
  };
}
