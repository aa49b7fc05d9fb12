import { Module } from '@nestjs/common';
import { CollectionSearch } from './collection-search.service.js';
import { Collections } from './collections.service.js';
import { Sources } from './sources.service.js';

const SERVICES = [Collections, CollectionSearch, Sources];

@Module({ providers: SERVICES, exports: SERVICES })
export class CollectionsModule {}
