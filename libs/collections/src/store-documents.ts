import { setImmediate } from 'node:timers/promises';
import { clip, type UploadChanges } from '#contract';
import type { ReadDocument } from '#documents';
import { Name } from '#evidence';
import { digest, type Transaction } from '#platform';
import { chunksOf } from './chunks.js';
import { sourceId } from './sources.service.js';

export interface Incoming extends ReadDocument {
  /** What the document came from. It replaces the collection's earlier documents of the same origin. */
  origin: string;
}

/** Gone through twice, and never held whole. */
export type Upload = Iterable<Incoming>;

interface Collection {
  id: number;
  workspaceId: string;
  name: string;
}

/** The documents that an upload deleted, by their sources' ids. */
interface Replaced {
  addedAt: Map<string, string>;
  copies: Map<string, number>;
  count: number;
}

export const WRITE_TIMEOUT_MS = 600_000;

/** Each batch is indexed without a pause, so a small one keeps the process responsive. */
const BATCH_CHARS = 300_000;
const BATCH_DOCUMENTS = 1_000;

export function withOrigin(documents: Iterable<ReadDocument>, origin: string): Upload {
  return {
    *[Symbol.iterator]() {
      for (const { kind, name, url, text, links } of documents) yield { kind, name, url, text, links, origin };
    },
  };
}

export function nameKey(name: string): string {
  return digest(new Name(name).key);
}

/** Creates the collection if need be, and locks it until the transaction ends. */
export async function lockCollection(tx: Transaction, workspaceId: string, name: string): Promise<Collection> {
  const [row] = await tx.$queryRaw<[{ id: number }]>`
    INSERT INTO collections (workspace_id, name) VALUES (${workspaceId}, ${name})
    ON CONFLICT (workspace_id, name) DO UPDATE SET name = excluded.name
    RETURNING id`;
  return { id: row.id, workspaceId, name };
}

export async function storeDocuments(
  tx: Transaction,
  collection: Collection,
  documents: Upload,
): Promise<UploadChanges> {
  const { origins, keysWithoutUrl } = await survey(documents);
  const { addedAt, copies, count } = await deleteReplaced(tx, collection, origins);
  const changes = { removed: count, added: 0, unchanged: 0 };
  const urlOf = await localUrls(tx, collection, keysWithoutUrl);
  for (const batch of batches(documents)) {
    const rows = [];
    for (const document of batch) {
      const { origin, kind, name, text, links } = document;
      const url = document.url ?? urlOf(name);
      const id = sourceId(collection.workspaceId, { url, title: name, text, links });
      const left = copies.get(id) ?? 0;
      if (left > 0) {
        copies.set(id, left - 1);
        changes.removed--;
        changes.unchanged++;
      } else changes.added++;
      rows.push({
        // Not spread: Node 20 gives each such copy a shape of its own, which only a full collection frees.
        id,
        url,
        title: name,
        text,
        links: links?.length ? links : undefined,
        origin: digest(origin),
        kind,
        name_key: nameKey(name),
        added_at: addedAt.get(id),
        chunks: await chunksOf(document),
      });
    }
    await insertRows(tx, collection, JSON.stringify(rows));
  }
  return changes;
}

async function survey(documents: Upload): Promise<{ origins: string[]; keysWithoutUrl: string[] }> {
  const [origins, keys] = [new Set<string>(), new Set<string>()];
  for (const batch of batches(documents)) {
    for (const { origin, name, url } of batch) {
      origins.add(origin);
      if (url === null) keys.add(nameKey(name));
    }
    await setImmediate();
  }
  return { origins: [...origins].map((origin) => digest(origin)), keysWithoutUrl: [...keys] };
}

/** A row for each deleted document would take many times the memory. */
async function deleteReplaced(tx: Transaction, { id }: Collection, origins: string[]): Promise<Replaced> {
  const groups = await tx.$queryRaw<{ at: string; ids: string }[]>`
    WITH replaced AS (
      DELETE FROM documents WHERE collection_id = ${id} AND origin = ANY(${origins}) RETURNING source_id, added_at
    )
    SELECT added_at::text AS at, string_agg(source_id, ' ') AS ids FROM replaced GROUP BY added_at`;
  const replaced: Replaced = { addedAt: new Map(), copies: new Map(), count: 0 };
  for (const { at, ids } of groups) {
    for (const source of ids.split(' ')) {
      replaced.addedAt.set(source, at);
      replaced.copies.set(source, (replaced.copies.get(source) ?? 0) + 1);
      replaced.count++;
    }
  }
  return replaced;
}

/** One statement with one parameter, since Prisma's bulk inserts take more time and memory than the rest of an upload. */
function insertRows(tx: Transaction, { id, workspaceId }: Collection, json: string): Promise<number> {
  return tx.$executeRaw`
    WITH given AS MATERIALIZED (
      SELECT nextval(pg_get_serial_sequence('documents', 'id')) AS document_id, *
      FROM json_to_recordset(${json}::json)
        AS given (id text, url text, title text, text text, links json, origin text, kind document_kind, name_key text,
                  added_at timestamptz, chunks json)
    ), new_sources AS (
      INSERT INTO sources (id, workspace_id, url, title, text, links)
      SELECT id, ${workspaceId}, url, title, text, links FROM given
      ON CONFLICT DO NOTHING
    ), new_documents AS (
      INSERT INTO documents (id, collection_id, origin, kind, name_key, source_id, added_at)
      SELECT document_id, ${id}, origin, kind, name_key, id, coalesce(added_at, now()) FROM given
    )
    INSERT INTO chunks (document_id, position, collection_id, part, search)
    SELECT document_id, number - 1, ${id}, chunk.part, to_tsvector('english', chunk.text)
    FROM given, ROWS FROM (json_to_recordset(chunks) AS (part int, text text)) WITH ORDINALITY AS chunk (part, text, number)`;
}

/** Citations need a URL, so a document without one gets an address in its collection. Namesakes are numbered. */
async function localUrls(tx: Transaction, collection: Collection, keys: string[]) {
  const namesakes = await tx.$queryRaw<{ url: string }[]>`
    SELECT url FROM documents d JOIN sources s ON s.id = d.source_id
    WHERE collection_id = ${collection.id} AND name_key = ANY(${keys})`;
  const taken = new Set(namesakes.map(({ url }) => url));
  const uses = new Map<string, number>();
  return (name: string): string => {
    const address = `muster://collections/${collection.name}/${encodeURIComponent(clip(name, 200))}`;
    const numbered = (use: number) => (use > 1 ? `${address}/${use}` : address);
    let use = (uses.get(address) ?? 0) + 1;
    while (taken.has(numbered(use))) use++;
    uses.set(address, use);
    return numbered(use);
  };
}

function* batches(documents: Upload): Generator<Incoming[]> {
  let batch: Incoming[] = [];
  let chars = 0;
  for (const document of documents) {
    batch.push(document);
    chars += document.text.length;
    if (chars < BATCH_CHARS && batch.length < BATCH_DOCUMENTS) continue;
    yield batch;
    batch = [];
    chars = 0;
  }
  if (batch.length > 0) yield batch;
}
