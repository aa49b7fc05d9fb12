import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { PagesModule } from '#pages';
import { Judges } from './judges.service.js';
import { McpServers } from './mcp-servers.service.js';
import { Researcher } from './researcher.service.js';

@Module({
  imports: [CollectionsModule, PagesModule],
  providers: [Judges, McpServers, Researcher],
  exports: [Judges, McpServers, Researcher],
})
export class InquiriesModule {}
