import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readText } from '../setup/checkout.mjs';

const { name } = JSON.parse(readText('package.json'));

/** `npm run` describes this checkout in the environment, and a user's shell would not. */
const SHELL = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^npm_(?!config_)|^npm_config_(local_prefix|global_prefix|prefix|loglevel)$|^INIT_CWD$/.test(key),
  ),
);

export async function runTool(command, args, cwd, env = {}) {
  const options = { cwd, env: { ...SHELL, ...env }, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)(command, args, options)).stdout;
}

/** Installs into a new project, or under a new global prefix, in `home`. */
export async function install(spec, flags, home) {
  const target = join(home, 'target');
  const isGlobal = flags.includes('--global');
  mkdirSync(target);
  if (!isGlobal) writeFileSync(join(target, 'package.json'), '{}');

  // The real home has the cache, and the settings that say which registry to use.
  const kept = async (setting) => (await runTool('npm', ['config', 'get', setting], home)).trim();
  const env = { HOME: home, npm_config_cache: await kept('cache'), npm_config_userconfig: await kept('userconfig') };
  const more = ['--prefer-offline', '--no-audit', '--no-fund', ...(isGlobal ? ['--prefix', target] : [])];
  await runTool('npm', ['install', spec, ...flags, ...more], target, env);
  return isGlobal
    ? { root: join(target, 'lib/node_modules', name), command: join(target, 'bin/muster') }
    : { root: join(target, 'node_modules', name), command: join(target, 'node_modules/.bin/muster') };
}
