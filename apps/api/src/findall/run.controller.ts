import { Readable } from 'node:stream';
import { Body, Controller, Get, HttpCode, Post, Query, Res, StreamableFile } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { RunControl, RunCreation, RunReader } from '#findall';
import type { IdempotencyKey, RunRef } from '#runs';
import { OrToken } from '../http/api-key.guard.js';
import { EventStreams } from '../http/event-stream.js';
import { Idempotent, Once } from '../http/idempotency.js';
import { Streamed } from '../http/open-streams.js';
import { Documented } from '../http/replies.js';
import { EventsQuery, PageQuery } from '../runs/run.dto.js';
import { Run } from '../runs/run.param.js';
import { ignoredFields, refuseIgnored, withNulls } from '../validation/validate-input.js';
import { BudgetDto, ConfirmDto, EnrichmentDto, ExtendDto } from './findall.dto.js';

@ApiTags('FindAll')
@ApiParam({ name: 'findall_id', type: String })
@Controller('v1beta/findall/runs/:findall_id')
export class RunController {
  constructor(
    private readonly creation: RunCreation,
    private readonly control: RunControl,
    private readonly reader: RunReader,
    private readonly streams: EventStreams,
  ) {}

  @Get()
  @OrToken
  @Documented("Get a run's status", 'run')
  status(@Run() run: RunRef) {
    return this.reader.status(run);
  }

  @Get('result')
  @OrToken
  @Documented('Get a snapshot of a run and its candidates', 'result')
  async result(@Run() run: RunRef) {
    const pieces = await this.reader.result(run);
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    return new StreamableFile(Readable.from(pieces), { type: 'application/json; charset=utf-8', length });
  }

  @Get('schema')
  @OrToken
  @Documented("Get a run's schema", 'schema')
  schema(@Run() run: RunRef) {
    return this.reader.schema(run);
  }

  @Get('events')
  @Documented("Stream a run's events", 'events')
  @Streamed
  events(@Run() run: RunRef, @Query() query: EventsQuery, @Res() reply: FastifyReply) {
    return this.streams.serve(reply, query, (cursor) => this.reader.events(run, cursor));
  }

  @Post('confirm')
  @HttpCode(200)
  @Documented('Confirm a drafted schema, with any edits, and start the search', 'run')
  confirm(@Run() run: RunRef, @Body() edits: ConfirmDto) {
    return this.creation.confirm(run, edits, ignoredFields(edits));
  }

  @Post('extend')
  @HttpCode(200)
  @Documented("Raise a run's match limit", 'schema')
  @Idempotent
  extend(@Run() run: RunRef, @Body() { additional_match_limit }: ExtendDto, @Once() idempotency?: IdempotencyKey) {
    return this.control.extend(run, additional_match_limit, idempotency);
  }

  @Post('enrich')
  @HttpCode(200)
  @Documented('Add fields to present and future matches', 'schema')
  @Idempotent
  enrich(@Run() run: RunRef, @Body() enrichment: EnrichmentDto, @Once() idempotency?: IdempotencyKey) {
    return this.control.enrich(run, enrichment, ignoredFields(enrichment), idempotency);
  }

  @Post('budget')
  @HttpCode(200)
  @Documented("Change or remove a run's cost cap, and carry on if it ran out of funds", 'run')
  budget(@Run() run: RunRef, @Body() budget: BudgetDto) {
    return this.control.budget(run, withNulls(refuseIgnored(budget)).max_cost_usd);
  }

  @Post('cancel')
  @HttpCode(200)
  @Documented('Stop a run and keep what it has found', 'run')
  cancel(@Run() run: RunRef) {
    return this.control.cancel(run);
  }

  @Post('resume')
  @HttpCode(200)
  @Documented('Carry on with a run that stopped early, and try again what failed', 'run')
  @Idempotent
  resume(@Run() run: RunRef, @Once() idempotency?: IdempotencyKey) {
    return this.control.resume(run, idempotency);
  }

  @Get('deliveries')
  @Documented("List a run's webhook deliveries and their attempts", 'deliveries')
  deliveries(@Run() run: RunRef, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.deliveries(run, { cursor, limit });
  }
}
