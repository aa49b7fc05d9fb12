import type { ReadFile } from './document.js';
import { UnreadableFileError } from './file-report.js';
import type { Page, PageInput } from './page.js';
import { readDocuments } from './read-documents.js';
import { readPage } from './read-page.js';

/** An error loses its class between threads, so a refusal travels as a value. */
export type Outcome<T> = { value: T } | { refusal: string };

export function page(input: PageInput): Promise<Outcome<Page>> {
  return outcomeOf(readPage(input));
}

export function documents({ bytes, filename }: { bytes: Uint8Array; filename: string }): Promise<Outcome<ReadFile>> {
  return outcomeOf(readDocuments(bytes, filename));
}

async function outcomeOf<T>(reading: Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await reading };
  } catch (error) {
    if (error instanceof UnreadableFileError) return { refusal: error.message };
    throw error;
  }
}
