import { Module } from '@nestjs/common';
import { Judges } from './judges.service.js';

@Module({ providers: [Judges], exports: [Judges] })
export class InquiriesModule {}
