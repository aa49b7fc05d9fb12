import { UnreadableFileError } from './file-report.js';
import { type ReaderLimits, Readers } from './readers.js';

const page = (html: string) => ({ bytes: Buffer.from(html), contentType: 'text/html', url: 'https://acme.test/' });
const small = page('<p>Anvils.');
const huge = page('<p>a'.repeat(900_000));

let readers: Readers;
const start = (limits?: Partial<ReaderLimits>) => (readers = new Readers(limits));
afterEach(() => readers.close());

test('pages and uploads are read, and a refusal keeps its class', async () => {
  start();
  expect(await readers.page(small)).toMatchObject({ text: 'Anvils.' });
  const { documents, warnings } = await readers.documents(small.bytes, 'acme.html');
  expect([...documents]).toEqual([{ kind: 'prose', name: 'acme', url: null, text: 'Anvils.' }]);
  expect(warnings).toEqual([]);
  await expect(readers.documents(small.bytes, 'acme.pdf')).rejects.toThrow(UnreadableFileError);
});

test('large files, whose threads are not kept, are read in turn with small ones', async () => {
  start({ threads: 1 });
  const large = Buffer.from('Anvils.'.padEnd(9 * 2 ** 20, '\n'));
  const files = await Promise.all(
    [large, large, Buffer.from('Anvils.'), large].map((bytes) => readers.documents(bytes, 'a.txt')),
  );
  expect(files.map(({ documents }) => [...documents][0].text.trim())).toEqual(Array(4).fill('Anvils.'));
});

test('a file that exhausts its memory fails alone', async () => {
  start({ threads: 1, memoryMb: 48 });
  const [first, second] = await Promise.allSettled([readers.page(huge), readers.page(small)]);
  expect(first).toEqual({ status: 'rejected', reason: expect.any(UnreadableFileError) });
  expect(first).toMatchObject({ reason: { message: expect.stringContaining('too much memory') } });
  expect(second).toMatchObject({ value: { text: 'Anvils.' } });
});

test('a file is given up at its deadline', async () => {
  await expect(start({ deadlineMs: 1 }).page(huge)).rejects.toThrow(/could not be read in/);
});

test('an abort ends a file, whether it is being read or waiting, and spares the next', async () => {
  start({ threads: 1 });
  await readers.page(small);
  const stop = new AbortController();
  const reason = new Error('Cancelled');
  const results = Promise.allSettled([readers.page(huge, stop.signal), readers.page(huge, stop.signal)]);
  const next = readers.page(small);
  setImmediate(() => stop.abort(reason));
  expect(await results).toEqual(Array(2).fill({ status: 'rejected', reason }));
  expect(await next).toMatchObject({ text: 'Anvils.' });
  await expect(readers.page(small, stop.signal)).rejects.toBe(reason);
});

test('closing does not blame the files that it interrupts', async () => {
  start({ threads: 1 });
  await readers.page(small);
  const results = Promise.all([huge, small].map((input) => readers.page(input).catch((error: unknown) => error)));
  await new Promise(setImmediate);
  await readers.close();
  for (const error of await results) {
    expect(error).not.toBeInstanceOf(UnreadableFileError);
    expect(error).toMatchObject({ message: expect.stringContaining('shutting down') });
  }
});
