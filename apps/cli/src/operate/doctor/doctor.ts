import { messageOf } from '#contract';
import { type Environment, readEnvironment, unusedSettings } from '#platform';
import { EXIT } from '../../exit-codes.js';
import { interruption } from '../../interruption.js';
import { checkBrowser } from './browser.js';
import { attemptWithin, type Diagnosis, failure, note } from './diagnosis.js';
import { checkModels, checkSearch } from './providers.js';
import { checkPostgres, checkRedis } from './storage.js';

export interface DoctorOptions {
  json?: boolean;
  timeout: number;
}

/** Each part reads its own settings, so that a wrong one holds up no other part. */
const PARTS = {
  database: checkPostgres,
  queue: checkRedis,
  model: checkModels,
  search: checkSearch,
  browser: checkBrowser,
};

export async function doctor({ json = false, timeout }: DoctorOptions): Promise<void> {
  const env = readEnvironment();
  const attempt = attemptWithin(timeout, interruption());
  const settings = checkSettings(env);
  const parts = Object.entries(PARTS).map(([part, check]) =>
    check(env, attempt).catch((error: unknown) => [
      settings.some(({ message }) => message === messageOf(error))
        ? note(part, 'Not tried, because of the settings.')
        : failure(part, error),
    ]),
  );

  const checks: Diagnosis[] = [];
  for (const part of [Promise.resolve(settings), ...parts]) {
    for (const diagnosis of await part) {
      checks.push(diagnosis);
      if (!json) console.log(`${diagnosis.status.padEnd(7)}${diagnosis.check.padEnd(10)}${diagnosis.message}`);
    }
  }
  const ok = checks.every(({ status }) => status !== 'failed');
  if (json) console.log(JSON.stringify({ ok, checks }, null, 2));
  if (!ok) process.exitCode = EXIT.error;
}

function checkSettings(env: Environment): Diagnosis[] {
  try {
    const notes = unusedSettings(env).map((name) =>
      note('settings', `${name} is not used. It is misspelt, or has no effect beside the other settings.`),
    );
    return [{ check: 'settings', status: 'ok', message: 'valid' }, ...notes];
  } catch (error) {
    return [failure('settings', error)];
  }
}
