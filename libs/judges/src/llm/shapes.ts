import type { JsonObject } from '#contract';

// The few JSON Schema forms that every server with structured output accepts.

export const text: JsonObject = { type: 'string' };
export const textOrNull: JsonObject = { type: ['string', 'null'] };

export function oneOf(values: readonly string[]): JsonObject {
  return { type: 'string', enum: [...values] };
}

export function listOf(items: JsonObject): JsonObject {
  return { type: 'array', items };
}

/** A model writes the properties in this order, so what it should think about first comes first. */
export function objectOf(properties: Record<string, JsonObject>): JsonObject {
  return { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
}
