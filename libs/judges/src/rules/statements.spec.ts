import { splitPassages } from '#documents';
import { RulesJudge } from './rules-judge.js';

const judge = new RulesJudge();

async function verdictOn(text: string, description: string, name = 'Acme', own = true) {
  const source = { id: 'source', url: 'https://acme.test', title: name, own };
  const [claim] = await judge.answer({
    subject: { name, url: source.url, entityType: 'companies' },
    fields: [{ kind: 'condition', name: 'condition', description }],
    passages: splitPassages(text).map((passage) => ({ ...passage, source })),
  });
  return claim.verdict;
}

test.each(['\u00a0', '\u202f', '\u2009', '\u3000', '\u200b', '  ', '\r\n'])('%j reads as a space', async (space) => {
  const text = `Big${space}Iron makes anvils. It has revenue of $2${space}million.`;
  const brief = await judge.draft('companies that make anvils');
  const mentions = await judge.harvest(brief, { title: 'notes', passages: splitPassages(text) });
  expect(mentions.map(({ name }) => name)).toEqual(['Big Iron']);
  expect(await verdictOn(text, 'Company must make anvils.', 'Big Iron', false)).toBe('met');
  expect(await verdictOn(text, 'Company must have revenue over $1 million.', 'Big Iron', false)).toBe('met');
});

test("a row of a comparison on the subject's own page is not all about the subject", async () => {
  const table = '| Feature | Acme | Bolt |\n|---|---|---|\n| Range | Sells tea. | Makes robots. |';
  expect(await verdictOn(table, 'Company must make robots.')).toBe('unknown');
});

test.each([
  ['Bolt proudly produces robots.', 'unknown'],
  ['Bolt made robots for us.', 'unknown'],
  ['Bolt Brothers make robots.', 'unknown'],
  ['Bolt, a maker of robots.', 'unknown'],
  ['Bolt – a maker of robots', 'unknown'],
  ['Design Works makes robots.', 'unknown'],
  ['United Gears crafts and makes robots.', 'unknown'],
  ['The Software Works makes robots.', 'unknown'],
  ['Bolt is our partner. The company makes robots.', 'unknown'],
  ['Bolt Ltd sells nuts. The company makes robots.', 'unknown'],
  ['# Acme\n\nBolt makes robots. Bolt is in Lyon.', 'unknown'],
  ['## Our partners\n\n- Bolt: makes robots', 'unknown'],
  ['## Customers\n\n### Bolt\n\nThe company makes robots.', 'unknown'],
  ['## Our partners\n\nAcme makes robots with them.', 'met'],
  ['## For customers\n\nWe make robots.', 'met'],
  ['Zed is a small arm. The company makes robots.', 'met'],
  ['Makes Swiss robots daily.', 'met'],
  ['Swiss maker of robots.', 'met'],
  ['Proudly makes robots.', 'met'],
])("on the subject's own page, what is said of another does not count: %j / %s", async (text, verdict) => {
  expect(await verdictOn(text, 'Company must make robots.')).toBe(verdict);
});
