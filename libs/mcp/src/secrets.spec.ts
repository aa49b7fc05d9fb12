import { hide } from '#web';
import { secretsOf } from './secrets.js';

const basic = (login: string) => ({ Authorization: `Basic ${Buffer.from(login).toString('base64')}` });

test.each([
  ['a short key', { 'X-Api-Key': 'abc12' }, '', 'Bad key abc12.', 'Bad key [hidden].'],
  ['a long value of any header', { 'X-Tenant': 'tenant-4471' }, '', 'For tenant-4471', 'For [hidden]'],
  ['a decoded password', basic('ada:hunter2'), '', 'ada sent hunter2', 'ada sent [hidden]'],
  ['a key sent as the user name', basic('key-77:'), '', 'No user key-77', 'No user [hidden]'],
  ['one cookie of several', { Cookie: 'v=1; sid=9f8e7d6c5b' }, '', '1 of 9f8e7d6c5b', '1 of [hidden]'],
  ['a query value, as sent and as read', {}, '?token=a+b%2fc', 'a+b%2fc or a b/c', '[hidden] or [hidden]'],
])('%s is hidden', (_case, headers, query, text, expected) => {
  expect(hide(text, secretsOf({ url: `https://crm.test/mcp${query}`, headers }))).toBe(expected);
});

test('short settings that are no credentials are not cut out of results', () => {
  expect(secretsOf({ url: 'https://crm.test/?read_only=true', headers: { 'X-Version': '2', 'X-Key': '' } })).toEqual(
    [],
  );
});
