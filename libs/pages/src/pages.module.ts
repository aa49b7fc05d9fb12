import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { PageCache } from './page-cache.service.js';
import { Web } from './web.service.js';

@Module({ imports: [CollectionsModule], providers: [PageCache, Web], exports: [Web] })
export class PagesModule {}
