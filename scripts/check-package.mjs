import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkContents } from './package/contents.mjs';
import { install, runTool } from './package/install.mjs';
import { checkUse } from './package/use.mjs';
import { ROOT } from './setup/checkout.mjs';
import { setUp } from './setup/set-up.mjs';

/** Each way gives what to install, and the flags of each install to try. */
const WAYS = {
  async tarball(folder) {
    await setUp();
    const [{ filename }] = JSON.parse(await runTool('npm', ['pack', '--json', '--pack-destination', folder], ROOT));
    return { spec: join(folder, filename), installs: [['--global', '--ignore-scripts']] };
  },
  // This is the last commit, without any changes since.
  async git() {
    const commit = (await runTool('git', ['rev-parse', 'HEAD'], ROOT)).trim();
    return {
      spec: `git+${pathToFileURL(join(ROOT, '.')).href.replace(/\/$/, '')}#${commit}`,
      installs: [[], ['--global']],
    };
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
if (!names.every((name) => Object.hasOwn(WAYS, name))) {
  console.error('Usage: npm run check:package -- [tarball] [git]');
  process.exit(1);
}

for (const name of names) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'muster-package-')));
  try {
    const { spec, installs } = await WAYS[name](folder);
    for (const [index, flags] of installs.entries()) {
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
