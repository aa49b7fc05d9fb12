import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Parser } from '#parsing';
import { Workspace } from '../http/api-key.guard.js';
import { ignoredFields } from '../validation/validate-input.js';
import { readParseRequest } from './parse-request.js';
import { DocumentedParse } from './parse.openapi.js';

@ApiTags('Parse')
@Controller('v1beta/parse')
export class ParseController {
  constructor(private readonly parser: Parser) {}

  @Post()
  @HttpCode(200)
  @DocumentedParse()
  async parse(
    @Workspace() workspaceId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    const signal = untilClosed(reply);
    const input = await readParseRequest(request);
    return this.parser.parse(input, { workspaceId, ignoredFields: ignoredFields(input), signal });
  }
}

function untilClosed({ raw }: FastifyReply): AbortSignal {
  if (raw.closed) return AbortSignal.abort();
  const closed = new AbortController();
  raw.once('close', () => closed.abort());
  return closed.signal;
}
