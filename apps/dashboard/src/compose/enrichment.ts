import type { Enrichment, Generator, JsonObject } from '#contract';

export const COLUMN_TYPES: Record<string, JsonObject> = {
  Text: { type: 'string' },
  Number: { type: 'number' },
  'Yes or no': { type: 'boolean' },
  List: { type: 'array', items: { type: 'string' } },
};

export interface NewColumn {
  name: string;
  description?: string;
  /** A key of COLUMN_TYPES. */
  type: string;
}

export function enrichmentOf({ name, description, type }: NewColumn, tier: Generator): Enrichment {
  const properties = { [name]: { ...COLUMN_TYPES[type], ...(description && { description }) } };
  return { processor: tier, output_schema: { type: 'json', json_schema: { type: 'object', properties } } };
}
