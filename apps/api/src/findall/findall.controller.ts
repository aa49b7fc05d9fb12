import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { EntitySearch, RunCreation } from '#findall';
import type { IdempotencyKey } from '#runs';
import { Workspace } from '../http/api-key.guard.js';
import { Idempotent, Once } from '../http/idempotency.js';
import { Documented } from '../http/replies.js';
import { ignoredFields } from '../validation/validate-input.js';
import { CreateRunDto, EntitySearchDto, IngestDto } from './findall.dto.js';

@ApiTags('FindAll')
@Controller('v1beta/findall')
export class FindAllController {
  constructor(
    private readonly creation: RunCreation,
    private readonly search: EntitySearch,
  ) {}

  @Post('ingest')
  @HttpCode(200)
  @Documented('Draft a schema from an objective', 'draft')
  ingest(@Workspace() workspaceId: string, @Body() { objective }: IngestDto) {
    return this.creation.ingest(workspaceId, objective);
  }

  @Post('entity-search')
  @HttpCode(200)
  @Documented('List likely entities at once, ranked and unchecked', 'entities')
  entitySearch(@Workspace() workspaceId: string, @Body() input: EntitySearchDto) {
    return this.search.find(workspaceId, input);
  }

  @Post('runs')
  @HttpCode(200)
  @Documented('Start a run', 'run')
  @Idempotent
  create(@Workspace() workspaceId: string, @Body() input: CreateRunDto, @Once() idempotency?: IdempotencyKey) {
    return this.creation.create(workspaceId, input, ignoredFields(input), idempotency);
  }
}
