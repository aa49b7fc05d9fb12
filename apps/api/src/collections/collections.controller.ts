import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Collections, Sources } from '#collections';
import { Workspace } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { parseJsonBody } from '../validation/json-body.js';
import { validateInput } from '../validation/validate-input.js';
import { DocumentsDto, UploadQuery } from './collections.dto.js';

@ApiTags('Collections')
@Controller('v1beta')
export class CollectionsController {
  constructor(
    private readonly collections: Collections,
    private readonly sources: Sources,
  ) {}

  @Get('collections')
  @Documented("List the workspace's collections", 'collections')
  list(@Workspace() workspaceId: string) {
    return this.collections.list(workspaceId);
  }

  @Post('collections/:name/documents')
  @HttpCode(200)
  @Documented('Add documents to a collection, creating it if need be', 'upload')
  @ApiBody({ type: DocumentsDto })
  upload(
    @Workspace() workspaceId: string,
    @Param('name') name: string,
    @Query() { filename }: UploadQuery,
    @Body() body: unknown,
  ) {
    const bytes = body instanceof Uint8Array ? body : new Uint8Array();
    if (filename !== undefined) return this.collections.addFile(workspaceId, name, filename, bytes);
    return this.collections.addDocuments(
      workspaceId,
      name,
      validateInput(DocumentsDto, parseJsonBody(bytes), 'body').documents,
    );
  }

  @Get('sources/:source_id')
  @Documented('Get the stored text that a citation quotes', 'source')
  source(@Workspace() workspaceId: string, @Param('source_id') id: string) {
    return this.sources.get(workspaceId, id);
  }
}
