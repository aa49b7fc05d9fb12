import { Upload } from '../wire.js';
import { contentOf } from './content.js';

test.each([
  [' HTTPS://acme.example/a?b=c\n', 'url'],
  ['https://acme.example is our site', 'text'],
  ['data: 5 GB, voice: 10 min', 'text'],
  ['data:application/json,%7B"a":1%7D', 'json'],
  ['data:;base64,R0lG\nODlh', 'image'],
])('%j is %s', (content, kind) => {
  expect(contentOf(content).kind).toBe(kind);
});

test('a data URI keeps bytes that are not UTF-8, and a percent sign that escapes nothing', () => {
  const bytes = Buffer.from('Caf\xe9 5% off%', 'latin1');
  expect(contentOf('data:text/plain;charset=latin1,Caf%E9 5% off%')).toMatchObject({ file: { bytes } });
});

test('two files joined in one data URI are refused, not cut at the first', () => {
  expect(() => contentOf('data:;base64,YQ==Yg==')).toThrow(/damaged/);
});

test('an office file is a file, whatever its name and type say', () => {
  expect(contentOf(new Upload(Buffer.from('PK\x03\x04'), 'a.pdf', 'application/pdf')).kind).toBe('file');
});

test('a JSON file with a long number keeps its digits', () => {
  const text = '{"id": 12345678901234567891}';
  expect(contentOf(new Upload(Buffer.from(text), 'a.json', ''))).toEqual({ kind: 'text', text });
});
