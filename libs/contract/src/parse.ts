import type { Bill, FieldBasis, Warning } from './findall.js';
import type { Json } from './json.js';

export interface ParseReply {
  /** The fields asked for, or else the schema, keys or template suggested. */
  data: Json;
  basis: FieldBasis[];
  warnings: Warning[];
  usage: Bill;
  /** The model's id, `rules`, or null when code alone gave the answer. */
  judge: string | null;
}
