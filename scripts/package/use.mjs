import { equal, match, ok } from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const PATIENCE_MS = 180_000;

/** Uses an installed `muster` as a new user would, with no settings. */
export async function checkUse(command, root, home) {
  const options = { cwd: home, env: { PATH: process.env.PATH, HOME: home, PORT: '0' }, timeout: PATIENCE_MS };
  const muster = async (...args) => (await promisify(execFile)(command, args, options)).stdout;

  equal((await muster('--version')).trim(), JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version);
  match(await muster('find', 'Find landlocked countries in Africa that export gold'), /^\d+\. Mali {2}https:/m);
  const data = join(home, process.platform === 'darwin' ? 'Library/Application Support' : '.local/share', 'muster');
  ok(existsSync(join(data, 'postgres')), `There is no database in ${data}.`);
  ok(!existsSync(join(root, '.muster')), 'Data was written into the package.');

  const server = spawn(command, ['serve'], { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'close');
  try {
    const url = await addressOf(server);
    await checkPages(url);
    // Files are read in a worker thread, from a script that nothing imports.
    writeFileSync(join(home, 'firms.csv'), 'Company,About\nWren,It makes anvils.');
    match(await muster('collections', 'add', 'firms', 'firms.csv'), /Stored 1 document/);
    match(await muster('runs', 'list', '--url', url), /completed .* landlocked/);
  } finally {
    server.kill();
    await ended;
  }
  equal(server.exitCode, 0, 'serve did not stop cleanly.');
}

async function addressOf({ stdout }) {
  let printed = '';
  for await (const chunk of stdout.iterator({ destroyOnReturn: false })) {
    const url = /listening on (\S+)\n/.exec((printed += chunk))?.[1];
    if (!url) continue;
    stdout.resume();
    return url;
  }
  throw new Error('serve ended before it was listening.');
}

async function checkPages(url) {
  const get = async (path) => {
    const response = await fetch(new URL(path, url));
    equal(response.status, 200, `${path} answered ${response.status}.`);
    return response;
  };
  await get('/ready');
  await get('/docs');
  const script = /<script[^>]* src="([^"]+)"/.exec(await (await get('/')).text())?.[1];
  ok(script, 'The page at / is not the dashboard.');
  match((await get(script)).headers.get('content-type'), /javascript/);
}
