import { applyDecorators, Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Parser } from '#extraction';
import { Workspace } from '../http/api-key.guard.js';
import { patienceOf } from '../http/patience.js';
import { Documented } from '../http/replies.js';
import { ignoredFields } from '../validation/validate-input.js';
import { readParseRequest } from './parse-request.js';
import { ParseDto } from './parse.dto.js';

const inQuery = (name: string, description: string) => ApiQuery({ name, description, type: String, required: false });

const FileQuery = applyDecorators(
  inQuery('filename', 'Read the body as a file of this name: HTML, PDF, text or an image.'),
  ...['keys', 'schema', 'example', 'template', 'suggest', 'prompt'].map((name) =>
    inQuery(name, 'As in the body, for a file.'),
  ),
);

@ApiTags('Parse')
@Controller('v1beta/parse')
export class ParseController {
  constructor(private readonly parser: Parser) {}

  @Post()
  @HttpCode(200)
  @Documented('Turn text, a page or a file into JSON, with checked quotes', 'parsed')
  @ApiConsumes('application/json', 'multipart/form-data')
  @ApiBody({ type: ParseDto })
  @FileQuery
  async parse(
    @Workspace() workspaceId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    const signal = patienceOf(reply.raw);
    const input = await readParseRequest(request);
    return this.parser.parse(input, { workspaceId, ignoredFields: ignoredFields(input), signal });
  }
}
