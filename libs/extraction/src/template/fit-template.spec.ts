import fc from 'fast-check';
import { fitTemplate } from './fit-template.js';
import { Needle } from './needle.js';
import { withSlots } from './suggest-template.js';
import { readTemplate } from './template.js';

function fill(template: string, content: string) {
  const fit = fitTemplate(readTemplate(template), content);
  return fit && Object.fromEntries([...fit.values].map(([name, { value }]) => [name, value]));
}

test.each([
  [
    'Hi {{ name }},\n\nWe’re in {{city}}.',
    "Re: trip\nHi  Jo  Li,\r\nWe're in Oslo. Bye.",
    { name: 'Jo  Li', city: 'Oslo' },
  ],
  ['It costs {{price}}.', 'It costs $5.99. Pay soon.', { price: '$5.99' }],
  ['total: {{total}}', 'subtotal: 4\ntotal: 5\ntax: 1', { total: '5' }],
  ['{{name}} is {{age}}', 'People\nAnn Lee is 7\nThe end', { name: 'Ann Lee', age: '7' }],
  ['{{name}}\n{{city}}', 'Ann Lee\nSan José', { name: 'Ann Lee', city: 'San José' }],
  ['Note:\n{{note}}\nBye', 'Note:\nOne.\n\nTwo.\nBye', { note: 'One.\n\nTwo.' }],
  ['Sum: {{sum}} EUR', 'Sum: 4 USD\nSum: 5 EUR', { sum: '5' }],
  ['({{a}}) .* [{{b}}]', '(1) .* [2]', { a: '1', b: '2' }],
  ['価格は{{price}}です', 'その価格は五円ですね', { price: '五円' }],
  ['{{a}} and {{a}}!', 'x and x!', { a: 'x' }],
  ['{{a}} and {{a}}!', 'x and y!', null],
  ['Name: {{name}}\nCity: {{city}}', 'Name: Bob\nAge: 3\nCity: Oslo', null],
  ['Id {{a}}{{b}}', 'Id 12', null],
  ['{{all}}', 'Anything', null],
  ['Dear {{name}},', 'Hello Bob,', null],
])('%j in %j gives %j', (template, content, values) => {
  expect(fill(template, content)).toEqual(values);
});

test('a second fit is noticed', () => {
  const repeats = (content: string) => fitTemplate(readTemplate('{{name}}: {{age}}'), content)?.repeats;
  expect([repeats('Ann: 7\nBob: 8'), repeats('Ann: 7\nThe end')]).toEqual([true, false]);
});

test('a template that would make a regular expression backtrack for ever is answered', () => {
  const template = `${Array.from({ length: 99 }, (_, n) => `{{v${n}}}a`).join('')}{{last}}${'a'.repeat(9_000)}b`;
  expect(fill(template, 'a'.repeat(200_000))).toBeNull();
});

test('the search agrees with indexOf, also past places that are turned down', () => {
  const letters = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength });
  fc.assert(
    fc.property(letters(1, 5), letters(10, 40), fc.nat(9), (needle, text, from) => {
      expect(new Needle(needle).findIn(text, 0, (at) => at >= from)).toBe(text.indexOf(needle, from));
    }),
    { seed: 1 },
  );
});

test('a suggested variable is cut out after its own words, and one that is not there is dropped', () => {
  const variables = [
    { name: 'count', before: 'ordered', text: '2' },
    { name: 'colour', before: '', text: 'red' },
    { name: 'item', before: 'ordered 2', text: 'anvils' },
  ];
  expect(withSlots('In 2024 you ordered 2 anvils.', variables)).toBe('In 2024 you ordered {{count}} {{item}}.');
});
