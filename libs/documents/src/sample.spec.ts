import { readSample } from './sample.js';

test('the sample holds countries and territories, each with its own name and address', async () => {
  const sample = await readSample();
  const names = sample.map(({ name }) => name);
  expect([sample.length, new Set(names).size, new Set(sample.map(({ url }) => url)).size]).toEqual([254, 254, 254]);
  expect(names).toEqual(expect.arrayContaining(['Central African Republic', 'Curacao', 'United Arab Emirates']));
  expect(names.filter((name) => /^World$|Ocean$|^European Union$/.test(name))).toEqual([]);
});

test('every line is a labelled field with no markup', async () => {
  const lines = (await readSample()).flatMap(({ text }) => text.split('\n'));
  expect(lines).toContain('Economy > Exports - commodities: gold, cotton, livestock');
  expect(lines.filter((line) => !/^[^:]+ > .+: \S/.test(line) || /> text:|\+\+|&\w+;|<\/|\ufffd/i.test(line))).toEqual(
    [],
  );
});
