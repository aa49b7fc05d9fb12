import type { TaskBrief } from '../judge.js';
import { frameTask } from './frame.js';

const FIELDS = ['capital', 'land_area', 'population'].map((name) => ({
  kind: 'value' as const,
  name,
  description: '',
  schema: {},
}));

const frame = (input: TaskBrief['input'], changes: Partial<TaskBrief> = {}) =>
  frameTask({ input, request: '', earlier: [], fields: [], ...changes }, 2);

test.each([
  ['What is the capital of Mali?', 'Mali', 'capital'],
  ['what is the capital of mali', 'mali', 'capital'],
  ['Population of the USA', 'USA', 'Population'],
  ['Mali population', 'Mali', 'population'],
  ["What is Burkina Faso's GDP?", 'Burkina Faso', 'GDP'],
  ["burkina faso's climate", 'burkina faso', 'climate'],
  ["What is the capital of Cote d'Ivoire?", "Cote d'Ivoire", 'capital'],
  ['Give me the area of Saint Vincent and the Grenadines', 'Saint Vincent and the Grenadines', 'area'],
  ['What is the climate of the Isle of Man? Answer in French.', 'Isle of Man', 'climate'],
  ['Bosnia and Herzegovina', 'Bosnia and Herzegovina', ''],
  ['burkina faso', 'burkina faso', ''],
  ['Which countries export cocoa?', 'Which countries export cocoa?', 'countries export cocoa'],
])('"%s" is about %s', (input, name, asks) => {
  expect(frame(input)).toMatchObject({ name, asks, url: null });
});

test.each(['Congo, Democratic Republic of the', 'Acme, Inc.', 'Friends of the Earth', 'isle of man', '3M'])(
  'with fields to say what is wanted, "%s" is all name',
  (name) => {
    expect(frame(name, { fields: FIELDS })).toMatchObject({ name, queries: [`${name} capital`, `${name} land area`] });
  },
);

test.each([
  [{ city: 'Oslo', company_name: 'Acme', website: 'acme.com' }, 'Acme', 'https://acme.com'],
  [{ id: 7, company: { label: 'Acme' } }, 'Acme', null],
  ['{"country": "Peru"}', 'Peru', null],
  [{ home: 'https://www.acme.com/' }, 'acme', 'https://www.acme.com/'],
  ['https://acme.com', 'acme', 'https://acme.com'],
  ['Acme Anvils (www.acme.com)', 'Acme Anvils', 'https://www.acme.com'],
  [{ id: 7 }, '{"id":7}', null],
])('%j gives its name and address', (input, name, url) => {
  expect(frame(input, { fields: FIELDS })).toMatchObject({ name, url });
});

test('a follow-up takes what it leaves unsaid from the latest request that says it', () => {
  const earlier = ['And its population?', 'What is the capital of Mali?'];
  expect(frame('What is its GDP?', { earlier })).toMatchObject({ name: 'Mali', asks: 'GDP' });
  expect(frame('What about Peru?', { earlier })).toMatchObject({ name: 'Peru', asks: 'population' });
});
