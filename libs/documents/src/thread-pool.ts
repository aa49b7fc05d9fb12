import { Piscina } from 'piscina';

type PoolOptions = Omit<NonNullable<ConstructorParameters<typeof Piscina>[0]>, 'filename' | 'minThreads'>;

/** Threads that start on demand, and run the `.worker` module beside the one at `moduleUrl`. */
export function threadPool(moduleUrl: string, options: PoolOptions): Piscina {
  // A thread can only run compiled code, even where the module was loaded from its source.
  const filename = moduleUrl.replace(/(?:dist\/)?(libs\/[^/]+\/src\/[^/]+)\.[jt]s$/, 'dist/$1.worker.js');
  // A thread that dies between tasks harms none of them, but an unheard error would end the process.
  return new Piscina({ ...options, filename, minThreads: 0 }).on('error', () => undefined);
}
