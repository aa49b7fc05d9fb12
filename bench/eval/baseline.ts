import { addUsage, type EntityRef, NO_USAGE, ProviderError, type WorkContext } from '#contract';
import { type Page, type Passage, Readers, splitPassages } from '#documents';
import { type Judge, ModelJudge } from '#judges';
import { ModelClient, type ModelSettings, type Tier } from '#model';
import { AddressGuard, Fetcher } from '#web';
import type { SearchEngine } from '../../test/stand-ins/loopback-web/search-engine.js';
import type { Query } from './data.js';
import type { Outcome } from './score.js';

const PAGES = 10;

interface ReadPage extends Page {
  url: string;
  passages: Passage[];
}

interface Found extends EntityRef {
  page: ReadPage;
  /** The page names no other entity. */
  isAlone: boolean;
}

/**
 * The obvious way to do the job: search for the objective once, read the first ten results, and show the model each
 * whole page, once to list its entities and then once for each entity and condition. It has Muster's prompts, fetcher
 * and reader, so the difference between the two is one of method.
 */
export class Baseline {
  private readonly client: ModelClient;
  private readonly judge: Judge;
  private readonly fetcher: Fetcher;
  private readonly readers = new Readers();

  constructor(
    private readonly engine: SearchEngine,
    model: ModelSettings,
    tier: Tier,
    timeoutMs: number,
  ) {
    this.client = new ModelClient(model);
    this.judge = new ModelJudge(this.client, tier);
    this.fetcher = new Fetcher({ guard: new AddressGuard(['127.0.0.1']), userAgent: 'Muster baseline', timeoutMs });
  }

  async run(query: Query): Promise<Outcome> {
    const started = performance.now();
    const usage = { ...NO_USAGE, searches: 1 };
    const outcome: Outcome = {
      candidates: [],
      judged: 0,
      excerpts: 0,
      absentExcerpts: 0,
      usage,
      ending: 'pages_read',
      error: null,
      seconds: 0,
    };
    const context: WorkContext = {
      signal: new AbortController().signal,
      spend: (more) => void (outcome.usage = addUsage(outcome.usage, more)),
      warn() {},
    };
    // One page that is too long for the model costs that page. Any other failure spoils the figures.
    const skip = (error: unknown) => {
      if (!(error instanceof ProviderError)) throw error;
      if (error.reach !== 'request') Object.assign(outcome, { ending: 'error_occurred', error: error.message });
      return [];
    };

    const results = this.engine.search(query.objective).slice(0, PAGES);
    const found = (await Promise.all(results.map(({ url }) => this.harvest(url, query, context).catch(skip)))).flat();
    const distinct = found.filter(({ name }, index) => found.findIndex((other) => other.name === name) === index);
    outcome.candidates = await Promise.all(
      distinct.map(async (entity) => {
        const asked = query.match_conditions.map((condition) =>
          this.ask(entity, query, condition, context).catch(skip),
        );
        const claims = await Promise.all(asked);
        const quotes = claims.flat().flatMap((claim) => claim.quotes);
        const text = oneLine(entity.page.text);
        outcome.excerpts += quotes.length;
        outcome.absentExcerpts += quotes.filter((quote) => !text.includes(oneLine(quote.text))).length;
        return { name: entity.name, url: entity.url, isMatch: claims.every(([claim]) => claim?.verdict === 'met') };
      }),
    );
    return { ...outcome, judged: distinct.length, seconds: (performance.now() - started) / 1000 };
  }

  async close(): Promise<void> {
    await Promise.all([this.client.close(), this.fetcher.close(), this.readers.close()]);
  }

  private async harvest(address: string, query: Query, context: WorkContext): Promise<Found[]> {
    const fetched = await this.fetcher.fetch(address, context);
    if (!fetched.ok) return [];
    const read = await this.readers.page(fetched);
    const page = { ...read, url: fetched.url, passages: splitPassages(read.text) };
    const brief = { objective: query.objective, entityType: query.entity_type, conditions: query.match_conditions };
    const mentions = await this.judge.harvest(brief, page, context);
    return mentions.map(({ name }) => ({ name, url: urlOf(name, page), page, isAlone: mentions.length === 1 }));
  }

  private ask(entity: Found, query: Query, condition: Query['match_conditions'][number], context: WorkContext) {
    const { name, url, page, isAlone } = entity;
    const source = { id: page.url, url: page.url, title: page.title, own: isAlone };
    return this.judge.answer(
      {
        subject: { name, url, entityType: query.entity_type },
        fields: [{ kind: 'condition', ...condition }],
        passages: page.passages.map((passage) => ({ ...passage, source })),
      },
      context,
    );
  }
}

function urlOf(name: string, { url, links }: ReadPage): string {
  return links.find(({ text }) => text === name)?.url ?? `${url}#:~:text=${encodeURIComponent(name)}`;
}

/** The model is shown each passage on one line, and cannot be blamed for that. */
function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ');
}
