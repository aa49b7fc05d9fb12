import { readText } from './checkout.mjs';
import { run } from './run.mjs';

export const install = {
  progress: 'Installing dependencies',

  // npm writes its record of node_modules at the end of any install, so one made by hand counts and a broken-off one
  // does not.
  isDone() {
    const installed = packagesIn('node_modules/.package-lock.json');
    const locked = packagesIn('package-lock.json');
    if (!installed || !locked) return false;
    return Object.entries(locked).every(([path, wanted]) => {
      if (!path.startsWith('node_modules/')) return true;
      return installed[path] ? installed[path].version === wanted.version : wanted.optional === true;
    });
  },

  async run() {
    const cli = process.env.npm_execpath;
    const npm = cli?.endsWith('npm-cli.js') ? [process.execPath, cli] : ['npm'];
    // No dependency needs its install script, and Prisma's would download an engine that Muster does not use.
    const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
    await run('npm ci', [...npm, 'ci', ...flags, '--no-update-notifier', '--loglevel=error']);
  },
};

function packagesIn(lockFile) {
  try {
    return JSON.parse(readText(lockFile)).packages;
  } catch {
    return undefined;
  }
}
