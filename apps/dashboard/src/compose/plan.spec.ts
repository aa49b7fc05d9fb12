import { planOf, planOfRun, runInput } from './plan.js';

const DRAFT = {
  entity_type: 'companies',
  match_conditions: [{ name: 'makes_anvils', description: 'It makes anvils.' }],
  enrichments: [],
  generator: 'core',
  match_limit: null,
};

test('the tier, limit and cap chosen before a preview come back for the full run', () => {
  const plan = { ...planOf(DRAFT, ['web']), tier: 'pro', limit: '200', cap: '3' };
  const preview = runInput('Find anvil makers', plan, true);
  expect(preview).toMatchObject({ generator: 'preview', match_limit: 10 });
  expect(planOfRun(preview, preview)).toEqual(plan);
});

test('conditions left without a name get names of their own', () => {
  const added = ['Its owner makes anvils.', 'Makes anvils', '?'].map((description) => ({ name: '', description }));
  const plan = { ...planOf(DRAFT, ['web']), match_conditions: [...added, ...DRAFT.match_conditions] };
  const names = runInput('Find anvil makers', plan).match_conditions.map(({ name }) => name);
  expect(names).toEqual(['owner_makes_anvils', 'makes_anvils_2', 'condition', 'makes_anvils']);
});
