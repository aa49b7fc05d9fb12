import { createHash } from 'node:crypto';
import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { inRoot, NOTES, readText } from './checkout.mjs';

/** A step that is done while its inputs are as they were when it last succeeded, and its outputs exist. */
export function buildStep({ name, progress, inputs, outputs, build }) {
  const stamp = `${NOTES}/${name}`;
  return {
    progress,
    isDone: () => readText(stamp) === fingerprint(inputs()) && outputs().every((path) => existsSync(inRoot(path))),
    async run() {
      // Taken first, so that an edit made during the build causes another.
      const before = fingerprint(inputs());
      rmSync(inRoot(stamp), { force: true });
      await build();
      writeFileSync(inRoot(stamp), before);
    },
  };
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    const file = statSync(inRoot(path), { throwIfNoEntry: false });
    hash.update(`${path} ${file?.size} ${file?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}
