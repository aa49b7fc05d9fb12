import { SourceText } from '#evidence';
import { linksInDocument } from './entity-links.js';

test.each([
  ['Acme', 'https://acme.test/', true],
  ['Ida Lind', 'https://university.test/staff/lind', true],
  ['Acme', 'https://paper.test/2020/05/acme-grows', false],
  ['Acme', 'https://jobs.acme.test/blog/our-week', false],
  ['How we came to make anvils', 'https://acme.test/blog/anvils', true],
])('in a document, %s linked to %s has that address: %j', (name, url, isOwn) => {
  const links = [{ url, text: name, start: 4 }];
  const source = new SourceText('a', { url: 'muster://collections/a/b', title: 'Notes', text: `See ${name}.`, links });
  expect(linksInDocument([{ name }], source, source.passages)).toEqual([isOwn ? url : null]);
});

test("a document's subject has the site that a short form of its name links to, in any part", () => {
  const links = [{ url: 'https://acmegroup.test/', text: 'Acme', start: 0 }];
  const source = new SourceText('a', {
    url: '',
    title: 'Study',
    text: 'Acme sells anvils.\n\nAcme Technology codes.',
    links,
  });
  const found = [true, false].map((isSubject) =>
    linksInDocument([{ name: 'Acme Technology', isSubject }], source, source.passages.slice(1)),
  );
  expect(found).toEqual([['https://acmegroup.test/'], [null]]);
});
