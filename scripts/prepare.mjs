import { resolve } from 'node:path';
import { ROOT } from './setup/checkout.mjs';
import { setUp } from './setup/set-up.mjs';

// npm runs this to pack Muster, and to install it from a folder or a git URL. It also runs it after installing a
// checkout's own dependencies, where no build is wanted: one would bring back what --omit=dev had left out.
const { npm_command: command, npm_config_global: isGlobal, npm_config_local_prefix: project = '' } = process.env;
const isOwnInstall = /^(ci|install)/.test(command) && isGlobal !== 'true' && resolve(project) === resolve(ROOT);

if (!isOwnInstall) {
  // These were meant for the outer npm, and would misdirect the `npm ci` of the set-up.
  for (const option of ['global', 'location', 'prefix', 'dry_run']) delete process.env[`npm_config_${option}`];
  await setUp();
}
