import { seal, unseal } from './sealing.js';

const sealed = seal('hunter2', 'key', 'crm');

test('sealed text opens again, and never looks the same twice', () => {
  expect(unseal(sealed, 'key', 'crm')).toBe('hunter2');
  expect(Buffer.from(sealed, 'base64').includes('hunter2')).toBe(false);
  expect(seal('hunter2', 'key', 'crm')).not.toBe(sealed);
});

test('it opens with no other key, for no other purpose, and not once altered', () => {
  const altered = Buffer.from(sealed, 'base64');
  altered[altered.length - 1] ^= 1;
  expect(unseal(sealed, 'other', 'crm')).toBeNull();
  expect(unseal(sealed, 'key', 'other')).toBeNull();
  expect(unseal(altered.toString('base64'), 'key', 'crm')).toBeNull();
});
