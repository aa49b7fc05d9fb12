import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { PagesModule } from '#pages';
import { Judges } from './judges.service.js';
import { Researcher } from './researcher.service.js';

@Module({ imports: [CollectionsModule, PagesModule], providers: [Judges, Researcher], exports: [Judges, Researcher] })
export class InquiriesModule {}
