import type { EntityRef } from './findall.js';
import type { Paged } from './paging.js';
import type { Integer, Timestamp } from './scalars.js';

/** The built-in collection. It is loaded into a workspace when a run first needs it. */
export const SAMPLE = 'sample';

/** The name of the web among a run's sources. */
export const WEB = 'web';

export const EXPORT_FORMATS = ['csv', 'xlsx', 'jsonl'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface CollectionList {
  collections: { name: string; documents: Integer }[];
  /** What a run searches when it names no sources. */
  default_sources: string[];
}

/** How an upload changed the documents that it replaces. A document whose text changed is removed and added. */
export interface UploadChanges {
  removed: Integer;
  added: Integer;
  unchanged: Integer;
}

export interface UploadReply extends UploadChanges {
  collection: string;
  /** How many documents this upload stored. */
  documents: Integer;
  warnings: string[];
}

export interface CollectionFile {
  /** Null for a file that was stored without its name, until it is uploaded again. */
  filename: string | null;
  uploaded_at: Timestamp;
  documents: Integer;
  /** The name of the first document that it gave. */
  first_document: string;
  warnings: string[];
}

export type FilePage = Paged<{ files: CollectionFile[] }>;

export interface RemovalReply {
  collection: string;
  deleted: true;
  /** How many documents were deleted. */
  documents: Integer;
}

/** What to read in a table, where that is not plain. A column is named by its header, its letters or its number. */
export interface TableOptions {
  name_column?: string;
  url_column?: string;
  sheet?: string;
}

export interface EntityList {
  /** `url` is empty where the file gives none. */
  entities: EntityRef[];
  warnings: string[];
}

export interface StoredSource {
  source_id: string;
  url: string;
  title: string;
  text: string;
}
