import { resolve } from 'node:path';
import { ROOT } from './setup/checkout.mjs';
import { install } from './setup/install.mjs';
import { GENERATORS, setUp } from './setup/set-up.mjs';

const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';

// For a git URL, npm runs `npm install` in a temporary clone, and names the URL in this variable. That inner npm inherits
// --global, so it replaces the folder that the outer one is still filling, and the result would be a broken install.
const gitUrl = env._PACOTE_NO_PREPARE_?.split('\n').at(-1);
if (gitUrl && isGlobal) {
  console.error(
    `npm cannot build a package from git during a global install. Pack it first:\n  npm install --global "$(npm pack --silent ${gitUrl})"`,
  );
  process.exit(1);
}

// npm runs this to pack Muster, and to install it from a folder or a git URL. It also runs it after installing a
// checkout's own dependencies, where no build is wanted: one would bring back what --omit=dev had left out.
const isHere = resolve(env.npm_config_local_prefix ?? '') === resolve(ROOT);
const isOwnInstall = /^(ci|install)/.test(env.npm_command) && isHere && !isGlobal;

if (!isOwnInstall) {
  // These were meant for the outer npm, and would misdirect the `npm ci` of the set-up.
  for (const option of ['global', 'location', 'prefix', 'dry_run']) delete env[`npm_config_${option}`];
  await setUp();
} else if (install.isDone()) {
  // `nest build`, the linter and editors need the generated sources, and none of them runs the set-up.
  await setUp(GENERATORS);
}
