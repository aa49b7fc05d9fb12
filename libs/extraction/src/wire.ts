import type { Json, JsonObject } from '#contract';

export const SUGGESTIONS = ['keys', 'schema', 'template'] as const;
export type Suggestion = (typeof SUGGESTIONS)[number];

export class Upload {
  constructor(
    readonly bytes: Uint8Array,
    readonly filename: string,
    /** As the client declared it, which may be wrong or empty. */
    readonly contentType: string,
  ) {}
}

export interface ParseInput {
  content: Json | Upload;
  keys?: Json;
  schema?: JsonObject;
  example?: JsonObject;
  template?: string;
  suggest?: Suggestion;
  prompt?: string;
}
