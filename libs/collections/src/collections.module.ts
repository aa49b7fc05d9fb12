import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { Readers } from '#documents';
import { CollectionRemoval } from './collection-removal.service.js';
import { CollectionSearch } from './collection-search.service.js';
import { Collections } from './collections.service.js';
import { Lists } from './lists.service.js';
import { Sources } from './sources.service.js';

const SERVICES = [Collections, CollectionRemoval, Lists, CollectionSearch, Sources];

@Module({
  providers: [...SERVICES, { provide: Readers, useFactory: () => new Readers() }],
  exports: [...SERVICES, Readers],
})
export class CollectionsModule implements OnApplicationShutdown {
  constructor(private readonly readers: Readers) {}

  onApplicationShutdown(): Promise<void> {
    return this.readers.close();
  }
}
