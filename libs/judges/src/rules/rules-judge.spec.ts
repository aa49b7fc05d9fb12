import fc from 'fast-check';
import { type JsonObject, LIMITS, type WorkContext } from '#contract';
import { readSample, splitPassages } from '#documents';
import { SourceText } from '#evidence';
import { research } from '#research';
import type { Field, Question } from '../judge.js';
import { RulesJudge } from './rules-judge.js';
import { singleSpaced } from './tokens.js';

const judge = new RulesJudge();

function questionOf(
  text: string,
  fields: Field[],
  { name = 'Acme', own = true, entityType = 'companies' } = {},
): Question {
  const source = { id: 'source', url: 'https://acme.test', title: name, own };
  const passages = splitPassages(text).map((passage) => ({ ...passage, source }));
  return { subject: { name, url: source.url, entityType }, fields, passages };
}

const condition = (description: string): Field => ({ kind: 'condition', name: 'condition', description });

async function claimOn(text: string, description: string, options = {}) {
  const [claim] = await judge.answer(questionOf(text, [condition(description)], options));
  return claim;
}

describe('conditions on prose', () => {
  test.each([
    ['Acme makes robots.', 'Company must manufacture robots.', 'met'],
    ['Acme does not make robots.', 'Company must make robots.', 'not_met'],
    ['Acme plans to make robots.', 'Company must make robots.', 'unknown'],
    ['Acme serves firms that make robots.', 'Company must make robots.', 'unknown'],
    ['Acme makes software for robots.', 'Company must make robots.', 'unknown'],
    ['Acme bought Beta, which makes robots.', 'Company must make robots.', 'unknown'],
    ['Acme sells tea. Beta makes robots.', 'Company must make robots.', 'unknown'],
    ['Acme sells tea. Beta is a rival. It makes robots.', 'Company must make robots.', 'unknown'],
    ['Acme is a firm that makes robots.', 'Company must make robots.', 'met'],
    ['Acme designs, tests and sells desks.', 'Company must design desks.', 'met'],
    ['Acme designs furniture. Its products include desks.', 'Company must design desks.', 'met'],
    ['Acme exports tea and imports gold.', 'Company must export gold.', 'unknown'],
    ['Acme imports gold and exports tea.', 'Company must export gold.', 'unknown'],
    ['Acme exports tea. It has gold reserves.', 'Company must export gold.', 'unknown'],
    ['Acme sells advice to firms that sell robots.', 'Company must sell robots.', 'unknown'],
    ['Acme designs desks. Its range includes Zed, a desk that folds.', 'Company must design folding desks.', 'met'],
    ['Acme is engaged in tea growing and export.', 'Company must export tea.', 'met'],
    ['Acme is the largest firm on its street.', 'Company must be the largest.', 'unknown'],
    ['Acme is a bank software vendor.', 'Company must be a bank.', 'unknown'],
    ["Acme's parent makes robots.", 'Company must make robots.', 'unknown'],
    ['Oldco sells tea. Oldco is based in Lyon, France.', 'Company must be based in France.', 'met'],
    ['Acme is based in Austin, Texas.', 'Company must be based in the US.', 'met'],
    ['Acme is based in Montana, Bulgaria.', 'Company must be based in the US.', 'not_met'],
    ['Acme is based in Munich, Germany.', 'Company must not be based in Bavaria.', 'unknown'],
    ['Acme exports rice, salt, spices, dried fruit and tea.', 'Company must be a tea exporter.', 'met'],
    ['Acme is a small bank.', 'Company must be a bank.', 'met'],
    ['Acme sells software to banks.', 'Company must be a bank.', 'unknown'],
    ['Acme is SOC 2 certified.', 'Company must have SOC 2 certification.', 'met'],
    ['Acme is not SOC 2 certified.', 'Company must be SOC 2 certified.', 'not_met'],
    ['Beta is SOC 2 certified.', 'Company must be SOC 2 certified.', 'unknown'],
    ['Acme sells tea.', 'Company must sell either coffee or tea.', 'met'],
    ['Acme sells tea.', 'Company must sell coffee, cocoa or tea.', 'met'],
    ['Acme sells tea.', 'Company must sell coffee and tea.', 'unknown'],
    ['Acme sells tea.', 'Company must not sell coffee or tea.', 'not_met'],
    [
      'Acme sells tea.',
      'Company must sell tea (loose or bagged). Look for evidence in shops and press releases.',
      'met',
    ],
    ['Acme sells tea.', 'Company must sell tea. It must also roast coffee.', 'unknown'],
    ['Acme was founded in 2021.', 'Company must have been founded after 2020.', 'met'],
    ['Acme was established in March 2020.', 'Company must have been founded after 2020.', 'not_met'],
    ['Acme was founded in 2020.', 'Company must have been founded in 2020 or later.', 'met'],
    ['Founded in 1994 in Lyon, Acme makes robots.', 'Company must have been founded in the 1990s.', 'met'],
    ['Acme was founded in 2012.', 'Company must have been founded after 2000 and before 2010.', 'not_met'],
    ['Acme bought Beta, founded in 2021.', 'Company must have been founded after 2020.', 'unknown'],
    ['Acme was founded in Lyon and went public in 2021.', 'Company must have been founded after 2020.', 'unknown'],
    ['Acme has 1,200 employees and 40 shops.', 'Company must have more than 1000 employees.', 'met'],
    ['Acme has 40 employees and 1,200 shops.', 'Company must have 100+ employees.', 'not_met'],
    ['Acme had revenue of $2.5bn in 2023.', "The company's revenue must exceed $900 million.", 'met'],
    ['Acme had revenue of €2.5bn in 2023.', 'Company must have revenue above $900 million.', 'unknown'],
    ['Acme has more than 50 employees.', 'Company must have fewer than 100 employees.', 'unknown'],
    ['Acme has more than 500 employees.', 'Company must have over 100 employees.', 'met'],
    ['Acme is based in Leeds, the UK.', 'Company must be headquartered in the United Kingdom.', 'met'],
    ['Acme is based in Lyon, France.', 'Company must be headquartered in Germany or France.', 'met'],
    ['Acme is based in Lyon, France.', 'Company must not be headquartered in Germany.', 'met'],
    ["Acme is based in Val d'Isère, France.", 'Company must be based in France.', 'met'],
    ['Acme is based in Lyon.', 'Company must not be headquartered in France.', 'unknown'],
    ['Acme is based in Lyon, France.', 'Company must be based outside Europe.', 'unknown'],
    ['Acme is based in Santa Fe, New Mexico.', 'Company must be based in Mexico.', 'not_met'],
    ['Acme serves clients based in Germany.', 'Company must be based in Germany.', 'unknown'],
    ['Acme was formerly based in Germany.', 'Company must be based in Germany.', 'unknown'],
    ['Acme is a Swiss watchmaker.', 'Company must be Swiss.', 'met'],
    ['Acme is a Swiss watchmaker.', 'Company must be based in Switzerland.', 'met'],
    ['Acme is a Berlin-based bakery.', 'Company must be based in Berlin.', 'met'],
  ])('%s / %s / %s', async (text, description, verdict) => {
    expect((await claimOn(text, description)).verdict).toBe(verdict);
  });

  test.each([
    ['Person must be a physicist.', 'met'],
    ['Person must be a chemist.', 'unknown'],
    ['Person must have been born before 1980.', 'met'],
    ['Person must have won the Wolf Prize.', 'met'],
  ])('a person goes by title, middle name and surname: %s / %s', async (description, verdict) => {
    const text =
      'Dr. Ana Maria Reis (born 4 May 1971) is a physicist. Reis won the Wolf Prize. Her husband is a chemist.';
    expect((await claimOn(text, description, { name: 'Ana Reis', entityType: 'people' })).verdict).toBe(verdict);
  });

  test('a name can say what its bearer is', async () => {
    const verdictOn = async (name: string) =>
      (await claimOn(`Name: ${name}`, 'Entity must be a university.', { name })).verdict;
    expect([await verdictOn('University of Aldbury'), await verdictOn('University Bakery')]).toEqual([
      'met',
      'unknown',
    ]);
  });

  test('a passing mention deep in a long document meets nothing, though a plain statement there does', async () => {
    const filler = 'Acme keeps its warehouse tidy and its vans clean.\n\n'.repeat(120);
    const passing = await claimOn(`${filler}Acme hosted a talk on solar panels.`, 'Company must offer solar panels.');
    const plain = await claimOn(`${filler}Acme offers solar panels.`, 'Company must offer solar panels.');
    expect([passing.verdict, plain.verdict]).toEqual(['unknown', 'met']);
  });

  test.each([
    ['- **Acme**: makes robots in Lyon', 'met'],
    ['## Acme\n\nIt makes robots.', 'met'],
    ['## Acme\n\n- Products: robots', 'met'],
    ['Beta, a rival of Acme, makes robots.', 'unknown'],
    ['Acme Labs makes robots.', 'unknown'],
  ])("in another's document: %j / %s", async (text, verdict) => {
    expect((await claimOn(text, 'Company must make robots.', { own: false })).verdict).toBe(verdict);
  });

  test('an absence is met without a quote, unless the matter comes up', async () => {
    const description = 'Company must never have been acquired.';
    expect(await claimOn('Acme sells tea.', description)).toMatchObject({
      verdict: 'met',
      byAbsence: true,
      confidence: 'low',
    });
    expect((await claimOn('Beta acquired Acme in 2019.', description)).verdict).toBe('unknown');
    expect((await claimOn('', description)).verdict).toBe('unknown');
  });
});

const HOTEL = [
  'Name: Acme',
  'Category: boutique hotel',
  'City: Porto',
  'Country: Portugal',
  'Opened: 12 May 1998',
  'Rooms > total: 48',
  'Rooms > with balcony: 12',
  'Floor area (sq m): 2,400',
  'Revenue: $1.2 million (2023); $0.9 million (2022)',
  'Revenue growth rate: 33%',
  'Rating: NA (2024)',
  'Amenities: pool, sauna (proposed), no gym, bar (wine, beer)',
  'Languages: Portuguese (official), English',
  'Pets allowed: no',
  'Parking: yes',
].join('\n');

describe('conditions on a labelled record', () => {
  test.each([
    ['Must be a hotel.', 'met'],
    ['Hotel must be in Portugal.', 'met'],
    ['Hotel must be in Spain.', 'not_met'],
    ['Hotel must be of Portugal.', 'unknown'],
    ['Hotel must have opened before 2000.', 'met'],
    ['Hotel must have between 40 and 50 rooms.', 'met'],
    ['Hotel must have no more than 20 rooms.', 'not_met'],
    ['Hotel must have a floor area over 20,000 sq ft.', 'met'],
    ['Revenue must be at least $1M.', 'met'],
    ['Hotel must have a rating above 4.', 'unknown'],
    ['Hotel must have a pool and a bar.', 'met'],
    ['Hotel must have a sauna.', 'unknown'],
    ['Hotel must have a gym.', 'not_met'],
    ['Hotel must have parking.', 'met'],
    ['Hotel must allow pets.', 'not_met'],
    ['Hotel must have Spanish or Portuguese as an official language.', 'met'],
    ['Hotel must have English as an official language.', 'not_met'],
  ])('%s / %s', async (description, verdict) => {
    expect((await claimOn(HOTEL, description, { entityType: 'hotels' })).verdict).toBe(verdict);
  });

  test.each([
    ['Price: $899', 'Product must be under $1000.', 'met'],
    ['Weight: 3200 g', 'Product must weigh less than 2 kg.', 'not_met'],
    ['In stock: true', 'Product must be in stock.', 'met'],
    ['Category: laptop bag', 'Product must be a laptop.', 'unknown'],
    ['Year: 2021', 'Paper must have been published after 2020.', 'met'],
    ['Languages: Danish 91%, German 3%', 'Country must be German-speaking.', 'not_met'],
    ['Languages: Danish 91%, German 3%', 'Country must speak German.', 'unknown'],
    ['Exports > note: figures leave out tea', 'Country must export tea.', 'unknown'],
  ])('%s / %s / %s', async (text, description, verdict) => {
    expect((await claimOn(text, description)).verdict).toBe(verdict);
  });

  test('the end of a long field keeps its label', async () => {
    const text = `Exports: ${'woven baskets; '.repeat(90)}saffron`;
    expect((await claimOn(text, 'Company must export saffron.')).verdict).toBe('met');
  });
});

describe('values', () => {
  test.each<[string, string, JsonObject, unknown]>([
    ['city', '', { type: 'string' }, 'Porto'],
    ['number_of_rooms', '', { type: 'integer' }, 48],
    ['revenue', '', { type: ['number', 'null'] }, 1_200_000],
    ['yearOpened', '', { anyOf: [{ type: 'integer' }, { type: 'null' }] }, 1998],
    ['extras', 'List of amenities', { type: 'array' }, ['pool', 'sauna (proposed)', 'no gym', 'bar (wine, beer)']],
    ['pets_allowed', '', { type: 'boolean' }, false],
    ['floor_area', 'Floor area in hectares', { type: 'number' }, 0.24],
    ['revenue_millions', '', { type: 'number' }, 1.2],
    ['revenue', 'Revenue in euros', { type: 'number' }, null],
    ['rating', '', { type: 'number' }, null],
    ['city', '', { type: 'number' }, null],
    ['category', '', { enum: ['hostel', 'motel'] }, null],
    ['revenue_per_room', '', { type: 'number' }, null],
    ['manager', 'Who runs the hotel', { type: 'string' }, null],
  ])('%s %j %j gives %j', async (name, description, schema, value) => {
    const [claim] = await judge.answer(questionOf(HOTEL, [{ kind: 'value', name, description, schema }]));
    expect(claim.value).toEqual(value);
    expect(claim.quotes).toHaveLength(value === null ? 0 : 1);
  });
});

test('any text gives a valid brief, and claims that quote their passages exactly', async () => {
  const word = fc.constantFrom(
    ...'Acme It is not and or in that over 5 1999 $2m , . : ( ) - > makes tea É 😀 \n # must constructor'.split(' '),
  );
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.array(word, { maxLength: 25 }).map((words) => words.join(' ')),
  );
  await fc.assert(
    fc.asyncProperty(
      text.filter((objective) => objective.trim() !== ''),
      text,
      async (objective, source) => {
        const brief = await judge.draft(objective);
        const names = brief.conditions.map(({ name }) => name);
        expect(names.length).toBeGreaterThan(0);
        expect(new Set(names).size).toBe(Math.min(names.length, LIMITS.conditions));
        expect(names.join('_')).toMatch(/^[a-z0-9_]+$/);

        const question = questionOf(source, [
          condition(objective),
          ...brief.conditions.map(({ description }) => condition(description)),
        ]);
        for (const { quotes, verdict, byAbsence, confidence } of await judge.answer(question)) {
          for (const quote of quotes) expect(question.passages[quote.passage].text).toContain(quote.text);
          expect(verdict === 'unknown' || byAbsence === true || quotes.length > 0).toBe(true);
          expect(confidence).not.toBe('high');
        }
        for (const { name } of await judge.harvest(brief, { title: 'Notes', passages: question.passages })) {
          expect(singleSpaced(`Notes ${source}`)).toContain(singleSpaced(name));
        }
      },
    ),
    { numRuns: 500, seed: 1, examples: [['firms that are, not old', '']] },
  );
});

describe('on the sample', () => {
  const context = {} as WorkContext;
  let sample: SourceText[];
  beforeAll(async () => {
    sample = (await readSample()).map(
      ({ name, url, text }) => new SourceText(name, { url: url ?? '', title: name, text }),
    );
  });

  test.each([
    ['Find landlocked countries in Africa that export gold', 'Burkina Faso, Ethiopia, Mali, Uganda, Zimbabwe'],
    ['countries with a population over 200 million', 'Brazil, China, India, Indonesia, United States'],
    ['landlocked South American countries', 'Bolivia, Paraguay'],
    ['countries bordering both China and Russia', 'Kazakhstan, Mongolia, North Korea'],
    ['countries that border Sudan and are not landlocked', 'Egypt, Eritrea, Libya'],
    ['countries with life expectancy above 84', 'Japan, Macau, Monaco, Singapore'],
    ['countries that became independent after 2000', 'Kosovo, Montenegro, Serbia, South Sudan, Timor-Leste'],
    ['communist states', 'China, Cuba, Laos, North Korea, Vietnam'],
    ['landlocked monarchies in Europe', 'Liechtenstein, Luxembourg'],
    ['countries in South America where Portuguese is an official language', 'Brazil'],
    ['Which countries are larger than 9 million sq km?', 'Antarctica, Canada, China, Russia, United States'],
    ['members of the EU but not NATO', 'Austria, Cyprus, Finland, Ireland, Malta, Sweden'],
    ['Catholic countries in Asia', 'Philippines, Timor-Leste'],
    ['countries with nuclear weapons', ''],
    ['countries that have never won the World Cup', ''],
    ['Find companies', ''],
    ['companies in Europe', ''],
    ['purple monkey dishwasher', ''],
  ])('%s', async (objective, expected) => {
    const { entityType, conditions } = await judge.draft(objective);
    const fields = conditions.map((one): Field => ({ kind: 'condition', ...one }));
    const matches = [];
    for (const source of sample) {
      const subject = { name: source.title, url: source.url, entityType };
      const find = () => Promise.resolve([{ source, own: true }]);
      const { findings } = await research(
        { subject, fields, plan: [], find, passageChars: 0, followUps: 0 },
        judge,
        context,
      );
      if (findings.every(({ verdict }) => verdict === 'met')) matches.push(subject.name);
    }
    expect(matches.join(', ')).toBe(expected);
  });
});
