import { Controller, Delete, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CollectionFiles, CollectionRemoval, Collections, Sources } from '#collections';
import { Workspace } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { PageQuery } from '../runs/run.dto.js';
import { DocumentsDto, FileQuery, UploadQuery } from './collections.dto.js';
import { readUpload } from './upload-request.js';

@ApiTags('Collections')
@Controller('v1beta')
export class CollectionsController {
  constructor(
    private readonly collections: Collections,
    private readonly files: CollectionFiles,
    private readonly removal: CollectionRemoval,
    private readonly sources: Sources,
  ) {}

  @Get('collections')
  @Documented("List the workspace's collections", 'collections')
  list(@Workspace() workspaceId: string) {
    return this.collections.list(workspaceId);
  }

  @Get('collections/:name/files')
  @Documented("List a collection's files, in the order of their first upload", 'files')
  listFiles(
    @Workspace() workspaceId: string,
    @Param('name') name: string,
    @Query() { cursor, limit = 100 }: PageQuery,
  ) {
    return this.files.page(workspaceId, name, { cursor, limit });
  }

  @Post('collections/:name/documents')
  @HttpCode(200)
  @Documented('Add documents to a collection, creating it if need be', 'upload')
  @ApiBody({ type: DocumentsDto })
  async upload(
    @Workspace() workspaceId: string,
    @Param('name') name: string,
    @Query() query: UploadQuery,
    @Req() request: FastifyRequest,
  ) {
    const upload = await readUpload(request, query);
    return 'documents' in upload
      ? this.collections.addDocuments(workspaceId, name, upload.documents)
      : this.collections.addFile(workspaceId, name, upload);
  }

  @Delete('collections/:name')
  @Documented('Delete a collection that no active run is using', 'removal')
  remove(@Workspace() workspaceId: string, @Param('name') name: string) {
    return this.removal.remove(workspaceId, name);
  }

  @Delete('collections/:name/documents')
  @Documented("Delete one file's documents from a collection that no active run is using", 'removal')
  removeFile(@Workspace() workspaceId: string, @Param('name') name: string, @Query() { filename }: FileQuery) {
    return this.removal.removeFile(workspaceId, name, filename);
  }

  @Get('sources/:source_id')
  @Documented('Get the stored text that a citation quotes', 'source')
  source(@Workspace() workspaceId: string, @Param('source_id') id: string) {
    return this.sources.get(workspaceId, id);
  }
}
