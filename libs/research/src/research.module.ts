import { Module } from '@nestjs/common';
import { CollectionsModule } from '#collections';
import { Judges } from './judges.service.js';
import { ProviderProbe } from './provider-probe.service.js';
import { Researcher } from './researcher.service.js';
import { PageCache } from './retrieval/page-cache.service.js';
import { Web } from './retrieval/web.service.js';
import { McpServers } from './tools/mcp-servers.service.js';
import { Translations } from './translations.service.js';

@Module({
  imports: [CollectionsModule],
  providers: [Judges, McpServers, PageCache, ProviderProbe, Researcher, Translations, Web],
  exports: [Judges, McpServers, ProviderProbe, Researcher, Translations, Web],
})
export class ResearchModule {}
