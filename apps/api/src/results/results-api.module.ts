import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { FindAllModule } from '#findall';
import { Downloads } from './downloads.js';
import { ListsController } from './lists.controller.js';
import { ResultsController } from './results.controller.js';

@Module({
  imports: [CollectionsModule, FindAllModule],
  controllers: [ListsController, ResultsController],
  providers: [Downloads],
  exports: [Downloads],
})
export class ResultsApiModule {}
