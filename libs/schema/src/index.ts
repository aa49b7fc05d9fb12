import type { Json, JsonObject, Problem } from '#contract';

export interface SchemaField {
  name: string;
  description: string;
  schema: JsonObject;
}
export type Conformed = { ok: true; value: Json } | { ok: false; reason: string };

export declare function readOutputSchema(schema: unknown, loc: Problem['loc']): SchemaField[];
export declare function toStrict(schema: JsonObject): JsonObject;
export declare function conform(value: Json, schema: JsonObject): Conformed;
