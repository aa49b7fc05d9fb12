import { setFlagsFromString } from 'node:v8';

/** About fifty times V8's own. */
const TIERING_BUDGET = 100_000_000;

/**
 * Prisma's query compiler is WebAssembly. Left alone, V8 optimises much of it during the first few queries, which
 * takes over a second of CPU time and 70 MB. With a larger budget it does so only for what stays hot.
 */
export function deferWasmOptimising(): void {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
}
