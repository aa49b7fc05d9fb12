import { join, resolve } from 'node:path';

export type Layout = ReturnType<typeof layoutOf>;

export function layoutOf(dataDir: string) {
  const home = resolve(dataDir, 'postgres');
  return {
    home,
    cluster: join(home, 'cluster'),
    password: join(home, 'password'),
    log: join(home, 'server.log'),
    /** Claims of the processes that are starting or stopping the server. */
    lock: join(home, 'lock'),
    /** Claims of the processes that are using it. */
    users: join(home, 'users'),
  };
}
