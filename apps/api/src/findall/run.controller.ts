import {
  Body,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  Get,
  HttpCode,
  Post,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiHeader, ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RunControl, RunCreation, RunReader, type RunRef, RunStream } from '#findall';
import { Log } from '#platform';
import type { KeyedRequest } from '../http/api-key.guard.js';
import { sendEventStream } from '../http/event-stream.js';
import { Documented } from '../http/replies.js';
import { ConfirmDto, EnrichmentDto, EventsQuery, ExtendDto, PageQuery } from './findall.dto.js';

/** The run in the path, within the key's workspace. */
const Run = createParamDecorator((_: unknown, context: ExecutionContext): RunRef => {
  const { workspaceId, params } = context
    .switchToHttp()
    .getRequest<KeyedRequest & { params: { findall_id: string } }>();
  return { workspaceId, id: params.findall_id };
});

@ApiTags('FindAll')
@ApiParam({ name: 'findall_id', type: String })
@Controller('v1beta/findall/runs/:findall_id')
export class RunController {
  constructor(
    private readonly creation: RunCreation,
    private readonly control: RunControl,
    private readonly reader: RunReader,
    private readonly stream: RunStream,
    private readonly log: Log,
  ) {}

  @Get()
  @Documented("Get a run's status", 'run')
  status(@Run() run: RunRef) {
    return this.reader.status(run);
  }

  @Get('result')
  @Documented('Get a snapshot of a run and its candidates', 'result')
  result(@Run() run: RunRef) {
    return this.reader.result(run);
  }

  @Get('schema')
  @Documented("Get a run's schema", 'schema')
  schema(@Run() run: RunRef) {
    return this.reader.schema(run);
  }

  // Nest's @Sse sends 200 before the handler can refuse, and has no backpressure.
  @Get('events')
  @Documented("Stream a run's events", 'events')
  @ApiHeader({ name: 'Last-Event-ID', required: false })
  async events(
    @Run() run: RunRef,
    @Query() query: EventsQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const header = String(request.headers['last-event-id'] ?? '');
    const cursor = header
      ? { id: header, loc: ['header', 'Last-Event-ID'] }
      : { id: query.last_event_id, loc: ['query', 'last_event_id'] };
    const { drained, frames } = await this.stream.subscribe(run, cursor);
    // 204 is what stops a browser from reconnecting, but Parallel's SDK, which resumes by query, throws on it.
    if (drained && header) return void reply.status(204).send();
    await sendEventStream(reply.hijack().raw, frames, query.timeout).catch((error: unknown) => {
      this.log.warn('An event stream broke off', error, { run: run.id });
    });
  }

  @Post('confirm')
  @HttpCode(200)
  @Documented('Confirm a drafted schema, with any edits, and start the search', 'run')
  confirm(@Run() run: RunRef, @Body() edits: ConfirmDto) {
    return this.creation.confirm(run, edits);
  }

  @Post('extend')
  @HttpCode(200)
  @Documented("Raise a run's match limit", 'schema')
  extend(@Run() run: RunRef, @Body() { additional_match_limit }: ExtendDto) {
    return this.control.extend(run, additional_match_limit);
  }

  @Post('enrich')
  @HttpCode(200)
  @Documented('Add fields to present and future matches', 'schema')
  enrich(@Run() run: RunRef, @Body() enrichment: EnrichmentDto) {
    return this.control.enrich(run, enrichment);
  }

  @Post('cancel')
  @HttpCode(200)
  @Documented('Stop a run and keep what it has found', 'run')
  cancel(@Run() run: RunRef) {
    return this.control.cancel(run);
  }

  @Get('deliveries')
  @Documented("List a run's webhook deliveries and their attempts", 'deliveries')
  deliveries(@Run() run: RunRef, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.deliveries(run, { cursor, limit });
  }
}
