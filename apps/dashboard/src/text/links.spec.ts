import { webUrl } from './links.js';

test.each([
  'javascript:alert(1)',
  ' JaVaScRiPt:alert(1)',
  'java\nscript:alert(1)',
  'javascript://acme.test/%0Aalert(1)',
  'data:text/html,<p>',
  'blob:https://acme.test/1',
  'file:///notes.txt',
  'muster://collections/firms/Acme',
  '//acme.test',
  '#/runs',
  '',
])('%j is not a link', (text) => expect(webUrl(text)).toBeNull());

test.each(['http://acme.test/', 'https://acme.test/a?b=c#:~:text=Acme'])('%s is a link', (text) => {
  expect(webUrl(text)?.href).toBe(text);
});
