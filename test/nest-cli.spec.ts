import { existsSync, readdirSync, readFileSync } from 'node:fs';

const inRoot = (path: string) => new URL(`../${path}`, import.meta.url);
const { projects } = JSON.parse(readFileSync(inRoot('nest-cli.json'), 'utf8'));

function projectsIn(folder: string, type: string, entryFile: string) {
  return readdirSync(inRoot(folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && `${folder}/${entry.name}` !== 'apps/dashboard')
    .map(({ name }) => [name, { type, root: `${folder}/${name}`, sourceRoot: `${folder}/${name}/src`, entryFile }]);
}

test('nest-cli.json lists every app but the dashboard, every library, and nothing else', () => {
  const folders = [...projectsIn('apps', 'application', 'main'), ...projectsIn('libs', 'library', 'index')];
  expect(projects).toEqual(Object.fromEntries(folders));
});

test('each project has its entry file', () => {
  const entries = Object.values(projects).map(({ sourceRoot, entryFile }) => `${sourceRoot}/${entryFile}.ts`);
  expect(entries.filter((path) => !existsSync(inRoot(path)))).toEqual([]);
});
