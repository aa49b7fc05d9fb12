import { Module } from '@nestjs/common';
import { ResultsModule } from '#results';
import { Downloads } from './downloads.js';
import { ResultsController } from './results.controller.js';

@Module({ imports: [ResultsModule], controllers: [ResultsController], providers: [Downloads], exports: [Downloads] })
export class ResultsApiModule {}
