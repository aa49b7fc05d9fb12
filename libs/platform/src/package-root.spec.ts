import { homedir } from 'node:os';
import { join } from 'node:path';
import { defaultDataDir, PACKAGE_ROOT } from './package-root.js';

test('a checkout keeps its data to itself', () => {
  expect(defaultDataDir(() => '/xdg')).toBe(join(PACKAGE_ROOT, '.muster'));
});

test.each([
  ['linux', {}, join(homedir(), '.local/share/muster')],
  ['linux', { XDG_DATA_HOME: '/xdg' }, '/xdg/muster'],
  ['linux', { XDG_DATA_HOME: 'relative' }, join(homedir(), '.local/share/muster')],
  ['darwin', {}, join(homedir(), 'Library/Application Support/muster')],
  ['win32', { LOCALAPPDATA: '/local' }, '/local/muster'],
])("a package installed on %s with %j uses the user's data folder", (platform, env, folder) => {
  expect(defaultDataDir((name) => env[name], { root: join(PACKAGE_ROOT, 'prisma'), platform })).toBe(folder);
});
