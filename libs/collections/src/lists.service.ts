import { Injectable } from '@nestjs/common';
import type { EntityList } from '#contract';
import { Readers } from '#documents';
import { blameBody, type SentFile } from './sent-file.js';

@Injectable()
export class Lists {
  constructor(private readonly readers: Readers) {}

  /** Nothing is stored. */
  read({ bytes, filename, options }: SentFile): Promise<EntityList> {
    return this.readers.list(bytes, filename, options).catch(blameBody);
  }
}
