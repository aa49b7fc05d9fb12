import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkContents } from './package/contents.mjs';
import { install, runTool } from './package/install.mjs';
import { checkUse } from './package/use.mjs';
import { ROOT } from './setup/checkout.mjs';

/** Each way gives its installs, as what to install and the flags. */
const WAYS = {
  async tarball(folder) {
    return [[await pack(ROOT, folder), '--global', '--ignore-scripts']];
  },
  // This is the last commit, without any changes since.
  async git(folder) {
    const commit = (await runTool('git', ['rev-parse', 'HEAD'], ROOT)).trim();
    const url = `git+${pathToFileURL(resolve(ROOT)).href}#${commit}`;
    return [[await pack(url, folder), '--global'], [url]];
  },
};

async function pack(spec, folder) {
  const printed = await runTool('npm', ['pack', '--loglevel=error', '--prefer-offline', spec], folder);
  // The lines before it announce the prepare script. --silent would hide them, but also any error.
  return join(folder, printed.trim().split('\n').at(-1));
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
if (!names.every((name) => Object.hasOwn(WAYS, name))) {
  console.error('Usage: npm run check:package -- [tarball] [git]');
  process.exit(1);
}

for (const name of names) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'muster-package-')));
  try {
    const installs = await WAYS[name](folder);
    for (const [index, [spec, ...flags]] of installs.entries()) {
      const [home, startedAt] = [join(folder, `home-${index}`), Date.now()];
      mkdirSync(home);
      const { root, command } = await install(spec, flags, home);
      const count = checkContents(root);
      await checkUse(command, root, home);
      const seconds = Math.round((Date.now() - startedAt) / 1000);
      console.log(`ok  ${[name, ...flags].join(' ')}: ${count} files; find and serve work (${seconds} s)`);
    }
  } catch (error) {
    console.error(`failed  ${name}: ${error.message}`);
    process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
