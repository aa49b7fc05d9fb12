import { Controller, Delete, Get, Query, Res } from '@nestjs/common';
import { ApiParam, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { MATCH_STATUSES, RUN_STATUSES } from '#contract';
import { RunCandidates, RunList, RunRemoval } from '#findall';
import type { RunRef } from '#runs';
import { OrToken, Workspace } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { Run } from '../runs/run.param.js';
import { DocumentedDownload, Downloads } from './downloads.js';
import { CandidatesQuery, ExportQuery, metadataIn, RunsQuery, statusesIn } from './results.dto.js';

const RunId = ApiParam({ name: 'findall_id', type: String });

@ApiTags('FindAll')
@Controller('v1beta/findall/runs')
export class ResultsController {
  constructor(
    private readonly runs: RunList,
    private readonly candidates: RunCandidates,
    private readonly removal: RunRemoval,
    private readonly downloads: Downloads,
  ) {}

  @Get()
  @Documented('List runs, newest first', 'runs')
  @ApiQuery({
    name: 'metadata',
    required: false,
    description: 'Only runs with all of these, as in metadata[team]=sales.',
    style: 'deepObject',
    explode: true,
    schema: { type: 'object', additionalProperties: { type: 'string' } },
  })
  list(
    @Workspace() workspaceId: string,
    @Query() { status, cursor, limit = 100 }: RunsQuery,
    @Query() query: Record<string, string | string[]>,
  ) {
    const filter = { statuses: statusesIn(RUN_STATUSES, status), metadata: metadataIn(query) };
    return this.runs.page(workspaceId, filter, { cursor, limit });
  }

  @Get(':findall_id/candidates')
  @OrToken
  @RunId
  @Documented("List a run's candidates, in the order found", 'candidates')
  page(@Run() ref: RunRef, @Query() { status, cursor, limit = 100 }: CandidatesQuery) {
    return this.candidates.page(ref, statusesIn(MATCH_STATUSES, status), { cursor, limit });
  }

  @Get(':findall_id/export')
  @OrToken
  @RunId
  @DocumentedDownload("Download a run's matches, or other candidates, as CSV, XLSX or JSON Lines")
  async export(
    @Run() ref: RunRef,
    @Query() { status = 'matched', format = 'csv' }: ExportQuery,
    @Res() reply: FastifyReply,
  ) {
    this.downloads.send(reply, ref.id, await this.candidates.export(ref, statusesIn(MATCH_STATUSES, status), format));
  }

  @Delete(':findall_id')
  @RunId
  @Documented('Delete a run that has ended', 'deletedRun')
  remove(@Run() ref: RunRef) {
    return this.removal.remove(ref);
  }
}
