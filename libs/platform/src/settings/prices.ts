import { readFileSync } from 'node:fs';
import { isObject, messageOf } from '#contract';
import { SEARCH_SETTING } from '#web';
import { SettingError, type Variables } from './variables.js';

/** Dollars for a million tokens. */
export interface ModelPrice {
  input: number;
  output: number;
  cached_input?: number;
  cache_write?: number;
}

export interface Prices {
  models: Map<string, ModelPrice>;
  /** Dollars for a thousand searches. */
  searches: Map<string, number>;
}

// List prices of December 2026. docs/money.md shows this table to users.
const MODELS: Record<string, ModelPrice> = {
  'gpt-6-luna': { input: 0.1, cached_input: 0.01, cache_write: 0.125, output: 0.5 },
  'gpt-6.1-terra': { input: 1, cached_input: 0.05, cache_write: 1.25, output: 5 },
  'gpt-6.2-sol': { input: 2, cached_input: 0.1, cache_write: 2.5, output: 10 },
  'gpt-6.3-astra': { input: 8, cached_input: 0.4, cache_write: 10, output: 40 },
};
const SEARCHES = { openai: 10, brave: 5, tavily: 8, exa: 7, searxng: 0 };

const RATES = ['input', 'output', 'cached_input', 'cache_write'];
const EXAMPLE = '{"models": {"my-model": {"input": 0.5, "output": 2}}, "searches": {"brave": 5}}';

/** The list prices, with those in MUSTER_PRICES laid over them. */
export function readPrices(variables: Variables): Prices {
  const { models = {}, searches = {}, ...rest } = readTable(variables.text('MUSTER_PRICES') ?? '{}');
  if (!isObject(models) || !isObject(searches) || Object.keys(rest).length > 0) throw refusal('has the wrong shape');
  return {
    models: new Map(Object.entries({ ...MODELS, ...models }).map(([id, price]) => [id, modelPrice(id, price)])),
    searches: new Map(Object.entries({ ...SEARCHES, ...searches }).map(([id, price]) => [id, searchPrice(id, price)])),
  };
}

function readTable(setting: string): Record<string, unknown> {
  let table: unknown;
  try {
    const bytes = setting.startsWith('{') ? Buffer.from(setting) : readFileSync(setting);
    table = JSON.parse(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    throw refusal(`is neither JSON nor the path of a JSON file (${messageOf(error)})`);
  }
  if (isObject(table)) return table;
  throw refusal('has the wrong shape');
}

function modelPrice(id: string, price: unknown): ModelPrice {
  const isComplete = isObject(price) && 'input' in price && 'output' in price;
  if (isComplete && Object.entries(price).every(([rate, usd]) => RATES.includes(rate) && isAmount(usd)))
    return price as unknown as ModelPrice;
  throw refusal(
    `must give the model "${id}" input and output, and may give it cached_input and cache_write, in dollars for a million tokens`,
  );
}

function searchPrice(id: string, price: unknown): number {
  if (!Object.hasOwn(SEARCH_SETTING, id))
    throw refusal(`prices "${id}", which is not one of ${Object.keys(SEARCH_SETTING).join(', ')}`);
  if (isAmount(price)) return price;
  throw refusal(`must give "${id}" a number of dollars for a thousand searches`);
}

function isAmount(usd: unknown): usd is number {
  return typeof usd === 'number' && usd >= 0 && usd <= 1_000_000;
}

function refusal(fault: string): SettingError {
  return new SettingError(`MUSTER_PRICES ${fault}. For example: ${EXAMPLE}`);
}
