import { once } from 'node:events';
import { Readable } from 'node:stream';
import pg from 'pg';

// pg speaks the COPY protocol, but hands its messages to two methods of the query that by default decline them.

interface CopyConnection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

const BUFFERED_BYTES = 2 ** 20;

/** The output of `COPY ... TO STDOUT`. Postgres is held back while the consumer is behind. */
export async function* copyOut(client: pg.Client, sql: string): AsyncGenerator<Buffer> {
  const socket = client.connection.stream;
  const output = new Readable({ highWaterMark: BUFFERED_BYTES, read: () => socket.resume() });
  const query = Object.assign(new pg.Query(sql), {
    handleCopyData({ chunk }: { chunk: Buffer }) {
      // The parser reuses the memory behind the chunk.
      if (!output.push(Buffer.from(chunk))) socket.pause();
    },
  });
  client
    .query(query)
    .on('error', (error) => output.destroy(error))
    .on('end', () => output.push(null));
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    socket.resume();
  }
}

/** Feeds `COPY ... FROM STDIN`. After a failure, the session is fit only to be ended. */
export async function copyIn(
  client: pg.Client,
  sql: string,
  input: AsyncIterable<Buffer>,
  signal: AbortSignal,
): Promise<void> {
  const socket = client.connection.stream;
  const query = new pg.Query(sql);
  const ready = new Promise<CopyConnection>((resolve) => Object.assign(query, { handleCopyInResponse: resolve }));
  const send = async () => {
    const connection = await ready;
    for await (const chunk of input) {
      signal.throwIfAborted();
      connection.sendCopyFromChunk(chunk);
      if (socket.writableNeedDrain) await once(socket, 'drain');
    }
    connection.endCopyFrom();
  };
  const ended = new Promise((resolve, reject) => client.query(query).on('error', reject).on('end', resolve));
  await Promise.all([ended, send()]);
}
