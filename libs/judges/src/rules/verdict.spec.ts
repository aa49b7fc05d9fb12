import { splitPassages } from '#documents';
import { requirementOf } from './requirement.js';
import { Reading } from './statements.js';
import { claimFor } from './verdict.js';

function claimOn(text: string, description: string, own = true) {
  const source = { id: 'source', url: 'https://acme.test', title: 'Acme', own };
  const subject = { name: 'Acme', url: source.url, entityType: 'companies' };
  const passages = splitPassages(text).map((passage) => ({ ...passage, source }));
  return claimFor('it', requirementOf(description, 'companies'), new Reading({ subject, fields: [], passages }));
}

describe('the broad kind that is sought', () => {
  test.each([
    ['Acme makes anvils. It is old.', 'Acme makes anvils.'],
    ['Acme is a payments platform.', 'Acme is a payments platform.'],
    ['City: Oslo\nName: Acme', 'Name: Acme'],
    ['Company name > former: Acme Forge\nCompany name > short: Acme', 'Company name > short: Acme'],
    ['Anvils are forged here daily.', 'Anvils are forged here daily.'],
  ])('is presumed of %j, at low confidence', (text, quote) => {
    expect(claimOn(text, 'Company must be a company.')).toMatchObject({
      verdict: 'met',
      confidence: 'low',
      quotes: [{ text: quote }],
    });
  });

  test.each([
    ['Acme is a small town in Ohio.', 'Company must be a company.', 'unknown'],
    ['Name: Acme\nType: person', 'Company must be a company.', 'unknown'],
    ['City name > local: Akme', 'Company must be a company.', 'unknown'],
    ['Acme is not a company.', 'Company must be a company.', 'not_met'],
    ['Acme makes anvils.', 'Company must be a startup.', 'unknown'],
    ['Acme makes anvils.', 'Company must be a public company.', 'unknown'],
  ])('is not presumed: %j / %s / %s', (text, description, verdict) => {
    expect(claimOn(text, description).verdict).toBe(verdict);
  });

  test("is not presumed from a passing mention in another's document", () => {
    expect(claimOn('Bolt has a shop near Acme.', 'Company must be a company.', false).verdict).toBe('unknown');
  });
});

test.each([
  ['Acme sells tea.', 'Company must not sell tobacco.', 'met'],
  ['Acme sells tea.', 'Company must not have a car park.', 'met'],
  ['Acme sells tea.', 'Company must not roast coffee.', 'unknown'],
  ['Acme sells tea.', 'Company must never have sponsored a marathon.', 'unknown'],
  ['Acme won a lawsuit.', 'Company must never have won the Golden Kettle.', 'unknown'],
  ['Prizes won in the last ten years: Silver Spoon', 'Company must never have won the Golden Kettle.', 'met'],
])('silence meets a denied action only where the source covers it: %s / %s / %s', (text, description, verdict) => {
  expect(claimOn(text, description).verdict).toBe(verdict);
});

test.each([
  ['Acme is under investigation.', 'met'],
  ['Status: under investigation', 'met'],
  ['Acme published an investigation.', 'unknown'],
  ["News: the owner's investigation of moths", 'unknown'],
])('a state needs its preposition: %s / %s', (text, verdict) => {
  expect(claimOn(text, 'Company must be under investigation.').verdict).toBe(verdict);
});

test.each([
  ['Runs: Linux 80%, Windows 19.5%, Haiku .5%', 'Company must run Windows.', 'met'],
  ['Runs: Linux 80%, Windows 19.5%, Haiku .5%', 'Company must run Haiku.', 'unknown'],
  ['Sales: Peru 97%, Chile 3%', 'Company must sell to Chile.', 'met'],
])('a small share does not speak for the whole: %s / %s / %s', (text, description, verdict) => {
  expect(claimOn(text, description).verdict).toBe(verdict);
});
