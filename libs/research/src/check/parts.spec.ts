import { ask, met, own, valueField } from '../../../../test/support/research.js';
import { basisOf } from '../basis.js';

describe('the parts of a value:', () => {
  const LIST = valueField('products', { type: 'array', items: { type: 'string' } });
  const TEXT = valueField('answer', { type: 'string', maxLength: 8_000 });
  const page = [own('It makes anvils.\n\nIt was founded in 1902.')];
  const anvils = { passage: 0, text: 'makes anvils' };

  test('each item has its own citation, found by code if need be, or is marked as having none', async () => {
    const source = own('It makes anvils.\n\nSie stellt auch Zangen her.\n\nHammers are made too.');
    const quotes = [anvils, { passage: 1, text: 'auch Zangen', supports: 'tongs' }];
    const { finding } = await ask([source], met('', { value: ['anvils', 'tongs', 'hammers', 'rockets'], quotes }), {
      fields: [LIST],
    });
    expect(finding.parts.map(({ field, citations }) => [field, citations[0]?.excerpts])).toEqual([
      ['products.0', ['It makes anvils.']],
      ['products.1', ['Sie stellt auch Zangen her.']],
      ['products.2', ['Hammers are made too.']],
      ['products.3', undefined],
    ]);
    expect(basisOf(finding).reasoning).toContain('No quote bears out "rockets".');
  });

  test('so has each sentence of a text', async () => {
    const value = 'Acme is a smithy. It was founded in 1902. It was founded in 1850.';
    const quotes = [
      { ...anvils, supports: 'is a smithy' },
      { passage: 1, text: 'founded in 1902' },
    ];
    const { finding } = await ask(page, met('', { value, quotes }), { fields: [TEXT] });
    expect(finding.parts.map(({ citations }) => citations.flatMap(({ excerpts }) => excerpts))).toEqual([
      ['It makes anvils.'],
      ['It was founded in 1902.'],
      [],
    ]);
  });

  test('a part is not borne out by a denial, nor by a quote that points at every part', async () => {
    const source = own('Acme makes anvils. Acme does not make rockets.');
    const quotes = [{ passage: 0, text: 'Acme makes anvils', supports: 'Acme' }];
    for (const [field, value] of [
      [LIST, ['anvils', 'rockets']],
      [TEXT, 'Acme makes anvils. Acme is very rich.'],
    ]) {
      const { finding } = await ask([source], met('', { value, quotes }), { fields: [field] });
      expect(finding.parts.map(({ citations }) => citations.length)).toEqual([1, 0]);
    }
  });
});
