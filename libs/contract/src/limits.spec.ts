import { readdirSync, readFileSync } from 'node:fs';
import { LIMITS } from './limits.js';

const page = readFileSync(new URL('../../../docs/limits.md', import.meta.url), 'utf8');

const BYTES = { KiB: 2 ** 10, MiB: 2 ** 20 };

/** The name says what a limit counts, so "8 MiB" cannot pass for 8 characters, nor "60 minutes" for 60 seconds. */
function valueOf(name: string, text: string) {
  const [, digits, unit = ''] = /^([\d,]+)(?: (\w+))?$/.exec(text) ?? [];
  const number = Number(digits?.replaceAll(',', ''));
  if (name.endsWith('Bytes')) return number * BYTES[unit];
  const wanted = name.endsWith('Chars') ? 'characters' : name.endsWith('Seconds') ? 'seconds' : unit;
  return unit === wanted ? number : text;
}

test('docs/limits.md has one row for each limit, with its value, and no other rows', () => {
  const rows = page
    .split('\n')
    .filter((line) => line.startsWith('|') && !/^\| (What|-+) /.test(line))
    .map((line) => line.split('|').map((cell) => cell.trim()))
    .map((cells) => ({ name: cells.at(-2).replaceAll('`', ''), limit: cells[2] }));

  expect(rows.map(({ name, limit }) => `${name}: ${valueOf(name, limit)}`).sort()).toEqual(
    Object.entries(LIMITS)
      .map(([name, value]) => `${name}: ${value}`)
      .sort(),
  );
});

test('the code reads each limit', () => {
  const code = ['apps', 'libs']
    .map((folder) => new URL(`../../../${folder}/`, import.meta.url))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .filter((name) => /(?<!\.spec)\.ts$/.test(name))
        .map((name) => readFileSync(new URL(name, folder), 'utf8')),
    );
  const read = new Set(code.flatMap((text) => text.match(/(?<=LIMITS\.)\w+/g) ?? []));
  expect(Object.keys(LIMITS).filter((name) => !read.has(name))).toEqual([]);
});
