import { setUp } from './setup/set-up.mjs';

await setUp();

// npm runs scripts in the package's folder, but the user's relative paths start from where they typed the command.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

await import('../dist/apps/cli/src/main.js');
