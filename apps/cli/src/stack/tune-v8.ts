import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Prisma's query compiler is WebAssembly. With V8's own budget, a fiftieth of this, much of it is optimised during the
  // first few queries, which takes over a second of CPU time and 70 MB. What stays hot is still optimised.
  '--wasm-tiering-budget=100000000',
  // On a large machine V8 lets the heap grow to four times what is in use, so any long job would fill it with garbage.
  '--heap-growing-percent=50',
];

export function tuneV8(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
