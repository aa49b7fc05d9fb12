import { stat } from 'node:fs/promises';
import { layoutOf } from './postgres/layout.js';

/** Whether the folder holds an embedded database. One that this user may not see is an error, not an absence. */
export async function hasDatabase(dataDir: string): Promise<boolean> {
  try {
    await stat(layoutOf(dataDir).cluster);
    return true;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return false;
    throw new Error(`Cannot look into ${dataDir} (${message}). Run this as its owner, or check MUSTER_DATA_DIR.`, {
      cause: error,
    });
  }
}
