import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, createGunzip, createGzip } from 'node:zlib';

// A backup file is a line that names its format, a gzip stream of sections, and the SHA-256 of all that came before.
// A section is a row of frames, each with its length in front, and ends with an empty one.

const FORMAT = 1;
const HEADER = Buffer.from(`muster-backup ${FORMAT}\n`);
const DIGEST_BYTES = 32;
const LENGTH_BYTES = 4;

export type Section = AsyncIterable<Buffer> | Iterable<Buffer>;

/** The file appears whole or not at all. */
export async function writeArchive(path: string, sections: Iterable<Section>, signal: AbortSignal): Promise<void> {
  const draft = `${path}.${randomUUID()}.partial`;
  try {
    // The snapshot is held for as long as this takes, so speed counts for more than size.
    await pipeline(
      framed(sections),
      createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 2 ** 18 }),
      (packed: AsyncIterable<Buffer>) => writeFile(draft, sealed(packed), { flag: 'wx', mode: 0o600, flush: true }),
      { signal },
    );
    await rename(draft, path);
    await syncFolder(dirname(path));
  } finally {
    await rm(draft, { force: true });
  }
}

export async function syncFolder(path: string): Promise<void> {
  // Some file systems cannot, and a folder may be writable without being readable.
  const folder = await open(path).catch(() => null);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

async function* framed(sections: Iterable<Section>): AsyncGenerator<Buffer> {
  for (const section of sections) {
    for await (const frame of section) {
      if (frame.length === 0) continue;
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32BE(frame.length);
      yield* [length, frame];
    }
    yield Buffer.alloc(LENGTH_BYTES);
  }
}

async function* sealed(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const hash = createHash('sha256').update(HEADER);
  yield HEADER;
  for await (const chunk of packed) {
    hash.update(chunk);
    yield chunk;
  }
  yield hash.digest();
}

/** Checks the whole file, then lets `work` take its sections in order. Each must be read to its end. */
export async function readArchive<T>(
  path: string,
  work: (nextSection: () => AsyncIterable<Buffer>) => Promise<T>,
): Promise<T> {
  const file = await open(path);
  try {
    await checkFormat(file, path);
    const end = await checkDigest(file, path);
    const unpacked = createGunzip({ chunkSize: 2 ** 18 });
    // A failure here also ends the reading of `unpacked`, which is where it is reported.
    pipeline(bytesOf(file, HEADER.length, end), unpacked).catch(() => undefined);
    const take = byteReader(unpacked);
    return await work(async function* () {
      for (let length; (length = (await take(LENGTH_BYTES)).readUInt32BE()) > 0;) yield await take(length);
    }).finally(() => unpacked.destroy());
  } finally {
    await file.close();
  }
}

async function checkFormat(file: FileHandle, path: string): Promise<void> {
  const opening = (await file.stat()).isFile() ? (await file.read(Buffer.alloc(32), 0, 32, 0)).buffer : '';
  const format = Number(/^muster-backup ([1-9]\d*)\n/.exec(opening.toString())?.[1]);
  if (!format) throw new Error(`${path} is not a Muster backup. Give a file that "muster backup" wrote.`);
  if (format > FORMAT) throw new Error(`${path} is in format ${format}, which needs a newer Muster. Upgrade Muster.`);
}

/** Resolves to where the digest begins. */
async function checkDigest(file: FileHandle, path: string): Promise<number> {
  const end = Math.max(0, (await file.stat()).size - DIGEST_BYTES);
  const hash = createHash('sha256');
  for await (const chunk of bytesOf(file, 0, end)) hash.update(chunk);
  const { buffer } = await file.read(Buffer.alloc(DIGEST_BYTES), 0, DIGEST_BYTES, end);
  if (hash.digest().equals(buffer)) return end;
  throw new Error(
    `${path} is cut short or damaged: its checksum does not match. Copy it again, or use another backup.`,
  );
}

async function* bytesOf(file: FileHandle, start: number, end: number): AsyncGenerator<Buffer> {
  for (let position = start; position < end;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(Math.min(2 ** 16, end - position)), { position });
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

function byteReader(source: AsyncIterable<Buffer>): (length: number) => Promise<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  return async (length) => {
    const parts: Buffer[] = [];
    for (let missing = length; missing > 0;) {
      if (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) throw new Error('The backup ends before its last table does. Use another backup.');
        rest = next.value;
      }
      const part = rest.subarray(0, missing);
      parts.push(part);
      rest = rest.subarray(part.length);
      missing -= part.length;
    }
    return Buffer.concat(parts);
  };
}
