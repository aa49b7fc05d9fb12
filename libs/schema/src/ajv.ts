import { createRequire } from 'node:module';
import type { Ajv2020, Options } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';

// Ajv is slow to load, so that waits for the first schema. Its callers cannot await an import.
const load = createRequire(import.meta.url);

export function createAjv(options: Options): Ajv2020 {
  return new (load('ajv/dist/2020.js') as { Ajv2020: typeof Ajv2020 }).Ajv2020(options);
}

export function addFormats(ajv: Ajv2020): void {
  (load('ajv-formats') as FormatsPlugin)(ajv, { keywords: false });
}
