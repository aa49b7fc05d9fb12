import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { CollectionsModule } from '#collections';
import { ResearchModule } from '#research';
import { ContentReader } from './content/content-reader.service.js';
import { Parser } from './parser.service.js';

@Module({
  imports: [BillingModule, CollectionsModule, ResearchModule],
  providers: [ContentReader, Parser],
  exports: [Parser],
})
export class ExtractionModule {}
