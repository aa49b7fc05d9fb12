// Uploads 100,000 rows to a new server, as CSV and as XLSX, and prints what that cost. It reads /proc, so it needs Linux.

import { readdirSync, readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { Api } from '../test/support/api.js';
import { MAKERS } from '../test/support/makers.js';
import { KEY, scratchFolder, serve } from '../test/support/muster.js';
import { workbookOf } from '../test/support/workbook.js';

const TICKS_A_SECOND = 100;

const rows = [
  ['Company', 'Website', 'Product', 'Founded', 'Employees', 'About'],
  ...Array.from({ length: 100_000 }, (_, index) => {
    const { name, product, home, founded, employees } = MAKERS[index % MAKERS.length]!;
    const about = `${name} ${index} manufactures ${product} and is headquartered in ${home}.`;
    return [`${name} ${index}`, `maker-${index}.test`, product!, founded, employees, about];
  }),
];
const files = {
  'rows.csv': Buffer.from(rows.map((row) => `"${row.join('","')}"\n`).join('')),
  'rows.xlsx': await workbookOf([{ rows }]),
};

function costOf(pid: string): { peakMib: number; cpuSeconds: number } {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ').slice(11, 13);
  const [, peakKib] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))!;
  return { peakMib: Math.round(Number(peakKib) / 1024), cpuSeconds: (Number(user) + Number(system)) / TICKS_A_SECOND };
}

for (const [filename, bytes] of Object.entries(files)) {
  const folder = scratchFolder();
  const server = await serve({ MUSTER_DATA_DIR: folder.path, MUSTER_API_KEY: KEY });
  try {
    const [pid] = readdirSync(join(folder.path, 'servers')) as [string];
    const [before, start] = [costOf(pid), performance.now()];
    const path = `/v1beta/collections/rows/documents?filename=${filename}`;
    const { documents } = await new Api(server.url, KEY).post(path, bytes);
    const after = costOf(pid);
    console.log({
      filename,
      mib: (bytes.length / 2 ** 20).toFixed(1),
      documents,
      seconds: ((performance.now() - start) / 1_000).toFixed(1),
      serverCpuSeconds: (after.cpuSeconds - before.cpuSeconds).toFixed(1),
      peakMibBefore: before.peakMib,
      peakMib: after.peakMib,
      loadAverage: loadavg()[0],
    });
  } finally {
    await server.stop();
    folder.remove();
  }
}
