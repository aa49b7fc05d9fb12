import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { Readers } from '#documents';
import { CollectionSearch } from './collection-search.service.js';
import { Collections } from './collections.service.js';
import { Sources } from './sources.service.js';

const SERVICES = [Collections, CollectionSearch, Sources];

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
