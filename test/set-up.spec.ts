import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const INSTALLING = 'Installing dependencies...\n';
const GENERATING = 'Generating the database client...\n';
const DESCRIBING = 'Generating the reply schemas...\n';
const COMPILING = 'Compiling...\n';
const BUNDLING = 'Building the dashboard...\n';
const EVERY_STEP = INSTALLING + GENERATING + DESCRIBING + COMPILING + BUNDLING;

// The real scripts in a tiny checkout, with stand-ins for the tools they call.
const FILES = {
  'package.json': '{ "type": "module", "engines": { "node": ">=20.19" } }',
  'package-lock.json': lockWith('1.0.0'),
  'prisma/schema.prisma': '',
  'apps/cli/src/main.ts': 'console.log(JSON.stringify([process.cwd(), ...process.argv.slice(2)]));',
  'apps/dashboard/index.html': '',
  'libs/old/src/index.ts': '',
  'npm-cli.js': `import fs from 'node:fs';
    console.log('chatter');
    fs.cpSync('tools', 'node_modules', { recursive: true });
    fs.copyFileSync('package-lock.json', 'node_modules/.package-lock.json');`,
  'tools/prisma/build/index.js': `const fs = require('node:fs');
    if (fs.readFileSync('prisma/schema.prisma', 'utf8') === 'broken') throw new Error('bad schema');
    fs.mkdirSync('libs/platform/src/generated', { recursive: true });`,
  'scripts/reply-schemas.mjs': `import fs from 'node:fs';
    fs.mkdirSync('apps/api/src/generated', { recursive: true });
    fs.writeFileSync(process.argv[2], '');`,
  'tools/typescript/bin/tsc': `const fs = require('node:fs');
    for (const stem of ['apps/cli/src/main', 'libs/old/src/index'])
      if (fs.existsSync(stem + '.ts')) fs.cpSync(stem + '.ts', 'dist/' + stem + '.js');`,
  'tools/vite/bin/vite.js': `require('node:fs').cpSync('apps/dashboard/index.html', 'dist/dashboard/index.html');`,
  'tools/jest/bin/jest.js': 'process.exitCode = Number(process.argv[2]);',
};

let root: string;

beforeEach(() => {
  root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'muster set-up ')));
  fs.cpSync(fileURLToPath(new URL('../scripts', import.meta.url)), join(root, 'scripts'), { recursive: true });
  for (const [path, content] of Object.entries(FILES)) write(path, content);
});

afterEach(() => fs.rmSync(root, { recursive: true }));

function lockWith(version: string): string {
  return JSON.stringify({ packages: { 'node_modules/a': { version } } });
}

function write(path: string, content: string): void {
  fs.mkdirSync(dirname(join(root, path)), { recursive: true });
  fs.writeFileSync(join(root, path), content);
}

function npm(script: string, ...args: string[]) {
  return npmWith({}, script, ...args);
}

async function npmWith(env: Record<string, string>, script: string, ...args: string[]) {
  const child = spawn(process.execPath, [`scripts/${script}.mjs`, ...args], {
    cwd: root,
    env: {
      npm_execpath: join(root, 'npm-cli.js'),
      npm_lifecycle_event: script,
      INIT_CWD: join(root, 'prisma'),
      ...env,
    },
  });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { stdout, stderr, code };
}

test("a fresh clone is set up once, and stdout is the command's alone, run where the user stands", async () => {
  const stdout = `${JSON.stringify([join(root, 'prisma'), 'find', 'a b'])}\n`;
  expect(await npm('start', 'find', 'a b')).toEqual({ stdout, stderr: EVERY_STEP, code: 0 });
  expect(await npm('start', 'find', 'a b')).toEqual({ stdout, stderr: '', code: 0 });
});

test('starts at the same moment do each step once between them', async () => {
  const results = await Promise.all([npm('start'), npm('start'), npm('start')]);
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
  const progress = results.map(({ stderr }) => stderr.replace(/^Waiting.*\n/, '')).join('');
  expect(progress).toBe(EVERY_STEP);
});

test('a changed lock file causes an install, unless npm has already made it', async () => {
  await npm('build');
  write('package-lock.json', lockWith('2.0.0'));
  expect((await npm('build')).stderr).toBe(INSTALLING);

  for (const path of ['package-lock.json', 'node_modules/.package-lock.json']) write(path, lockWith('3.0.0'));
  expect((await npm('build')).stderr).toBe('');
});

test("a checkout's own install generates the sources and builds nothing, unless it left the tools out", async () => {
  const prepare = () => npmWith({ npm_command: 'ci', npm_config_local_prefix: root }, 'prepare');
  expect(await prepare()).toEqual({ stdout: '', stderr: '', code: 0 });

  fs.cpSync(join(root, 'tools'), join(root, 'node_modules'), { recursive: true });
  write('node_modules/.package-lock.json', FILES['package-lock.json']);
  expect(await prepare()).toEqual({ stdout: '', stderr: GENERATING + DESCRIBING, code: 0 });
  expect((await npm('build')).stderr).toBe(COMPILING + BUNDLING);
});

test("a deleted source's output is removed", async () => {
  await npm('build');
  fs.rmSync(join(root, 'libs/old/src/index.ts'));
  expect((await npm('build')).stderr).toBe(COMPILING);
  expect(fs.readdirSync(join(root, 'dist/libs/old/src'))).toEqual([]);
});

test('the dashboard is built again for its own sources and for the contract, and not for its tests', async () => {
  await npm('build');
  const after = async (path: string) => (write(path, ''), (await npm('build')).stderr);
  expect(await after('apps/dashboard/src/route.ts')).toBe(BUNDLING);
  expect(await after('apps/dashboard/src/route.spec.ts')).toBe('');
  expect(await after('libs/contract/src/limits.ts')).toBe(DESCRIBING + COMPILING + BUNDLING);
});

test("a failed step shows the tool's words, stops the command and is tried again", async () => {
  write('prisma/schema.prisma', 'broken');
  const failure = { stdout: '', stderr: expect.stringContaining('bad schema'), code: 1 };
  expect(await npm('start')).toEqual(failure);
  expect(await npm('start')).toEqual(failure);
});

test('too old a Node is named before anything is installed', async () => {
  write('package.json', '{ "engines": { "node": ">=100.1" } }');
  expect(await npm('start')).toMatchObject({ stderr: expect.stringMatching(/^Muster needs Node 100.1 /), code: 1 });
});

test("npm test passes its arguments to Jest, and Jest's exit code back", async () => {
  expect((await npm('test', '7')).code).toBe(7);
});
