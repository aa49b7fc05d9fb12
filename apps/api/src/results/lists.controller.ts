import { Controller, HttpCode, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Lists } from '#collections';
import { ListQuery } from '../collections/collections.dto.js';
import { readFile } from '../collections/upload-request.js';
import { Documented } from '../http/replies.js';

@ApiTags('FindAll')
@Controller('v1beta/findall/lists')
export class ListsController {
  constructor(private readonly lists: Lists) {}

  @Post()
  @HttpCode(200)
  @Documented('Read a file as a candidate_list or an exclude_list', 'entityList')
  @ApiConsumes('multipart/form-data')
  @ApiBody({
    schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } }, required: ['file'] },
  })
  async read(@Query() query: ListQuery, @Req() request: FastifyRequest) {
    return this.lists.read(await readFile(request, query));
  }
}
