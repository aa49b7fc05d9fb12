import { Module } from '@nestjs/common';
import { ParsingModule } from '#parsing';
import { ParseController } from './parse.controller.js';

@Module({ imports: [ParsingModule], controllers: [ParseController] })
export class ParseApiModule {}
