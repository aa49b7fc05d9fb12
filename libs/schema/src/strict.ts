import type { JsonObject } from '#contract';
import { type Dialect, rewrite } from './rewrite.js';

/** Only types and enums are enforced: servers differ on the rest, and a forced bound makes a model bend a true value. */
const STRICT: Dialect = {
  takes: (keyword) => keyword === 'description',
  nullable: 'type list',
  standaloneNull: true,
  objects: 'closed',
  unions: true,
  stringEnumsOnly: false,
  allowsGaps: true,
};

/** A field's schema as a nullable one that strict structured output accepts. `conform` reads its answers. */
export function toStrict(schema: JsonObject): JsonObject {
  return rewrite(schema, STRICT, true);
}
