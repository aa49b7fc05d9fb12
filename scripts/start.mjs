import { setUp } from './setup/set-up.mjs';

// npm takes options that come before a `--` for itself, and would pass on their values as words of the objective.
const taken = 'in limit csv json role condition enrich tier max-cost exclude-run candidates output url'
  .split(' ')
  .find((option) => process.env[`npm_config_${option.replace('-', '_')}`]);
if (taken && process.env.npm_lifecycle_event === 'start') {
  console.error(`error: npm took --${taken} for itself. Put -- before the command, as in: npm start -- find "..."`);
  process.exit(1);
}

await setUp();

// npm runs scripts in the package's folder, but the user's relative paths start from where they typed the command.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

await import('../dist/apps/cli/src/main.js');
