import type { JsonObject } from './json.js';

export interface SchemaFlaw {
  /** A JSON pointer into the schema as it was sent. Empty for the whole of it. */
  pointer: string;
  /** What is wrong there, and the fix. */
  message: string;
}

export interface SchemaReport {
  /** Whether the target takes the schema as it was sent. */
  valid: boolean;
  errors: SchemaFlaw[];
  warnings: SchemaFlaw[];
  /** A form that the target takes, or null if the errors need the author. */
  schema: JsonObject | null;
}
