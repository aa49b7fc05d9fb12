import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { CollectionsModule } from '#collections';
import { InquiriesModule } from '#inquiries';
import { PagesModule } from '#pages';
import { ContentReader } from './content/content-reader.service.js';
import { Parser } from './parser.service.js';

@Module({
  imports: [BillingModule, CollectionsModule, InquiriesModule, PagesModule],
  providers: [ContentReader, Parser],
  exports: [Parser],
})
export class ParsingModule {}
