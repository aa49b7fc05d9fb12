import { setTimeout as delay } from 'node:timers/promises';
import { scratchFolder, serve } from '../../../test/support/muster.js';
import type { Measure } from '../measure.js';
import { memoryOf, timed } from '../stage.js';

const IDLE_MS = 5_000;

/** `muster serve` with no settings, on a data folder that it has used before. These have aims and no floor. */
export const start: Measure = {
  onBothQueues: false,
  needsLinux: true,
  async prepare({ closing }) {
    const folder = scratchFolder();
    closing.add(folder.remove);
    async function launch() {
      const server = await serve({ MUSTER_DATA_DIR: folder.path });
      closing.add(server.stop);
      return server;
    }
    await (await launch()).stop();

    return async () => {
      const [seconds, { pid, stop }] = await timed(launch);
      await delay(IDLE_MS);
      const megabytes = memoryOf(pid, 'VmRSS');
      await stop();
      return [
        { measure: 'A warm start / the aim', unit: 's', muster: seconds, against: 3, target: { atMost: 1 } },
        { measure: 'Idle memory / the aim', unit: 'MB', muster: megabytes, against: 300, target: { atMost: 1 } },
      ];
    };
  },
};
