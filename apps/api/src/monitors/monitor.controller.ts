import {
  Body,
  Controller,
  createParamDecorator,
  Delete,
  type ExecutionContext,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Query,
  Res,
} from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { MonitorControl, MonitorReader, type MonitorRef, RoundStarting } from '#monitors';
import type { IdempotencyKey } from '#runs';
import type { KeyedRequest } from '../http/api-key.guard.js';
import { Idempotent, Once } from '../http/idempotency.js';
import { Documented } from '../http/replies.js';
import { DocumentedDownload, Downloads } from '../results/downloads.js';
import { statusesIn } from '../results/results.dto.js';
import { PageQuery } from '../runs/run.dto.js';
import { refuseIgnored, withNulls } from '../validation/validate-input.js';
import { RECORD_STATUSES, RecordsExportQuery, RecordsQuery, UpdateMonitorDto } from './monitors.dto.js';

const Monitor = createParamDecorator((_: unknown, context: ExecutionContext): MonitorRef => {
  const { caller, params } = context.switchToHttp().getRequest<KeyedRequest & { params: { monitor_id: string } }>();
  return { workspaceId: caller.workspaceId, id: params.monitor_id };
});

@ApiTags('Monitors')
@ApiParam({ name: 'monitor_id', type: String })
@Controller('v1beta/findall/monitors/:monitor_id')
export class MonitorController {
  constructor(
    private readonly control: MonitorControl,
    private readonly reader: MonitorReader,
    private readonly starting: RoundStarting,
    private readonly downloads: Downloads,
  ) {}

  @Get()
  @Documented('Get a monitor', 'monitor')
  get(@Monitor() ref: MonitorRef) {
    return this.reader.get(ref);
  }

  @Patch()
  @Documented('Change a monitor. Null removes its cap or its webhook', 'monitor')
  update(@Monitor() ref: MonitorRef, @Body() edits: UpdateMonitorDto) {
    const { max_cost_usd, webhook } = withNulls(refuseIgnored(edits));
    return this.control.update(ref, Object.assign({}, edits, { max_cost_usd, webhook }));
  }

  @Delete()
  @Documented('Delete a monitor, with its history and pooled results', 'deletedMonitor')
  delete(@Monitor() ref: MonitorRef) {
    return this.control.delete(ref);
  }

  @Post('pause')
  @HttpCode(200)
  @Documented('Start no more scheduled runs', 'monitor')
  pause(@Monitor() ref: MonitorRef) {
    return this.control.pause(ref);
  }

  @Post('resume')
  @HttpCode(200)
  @Documented('Carry on from the next slot', 'monitor')
  resume(@Monitor() ref: MonitorRef) {
    return this.control.resume(ref);
  }

  @Post('trigger')
  @HttpCode(200)
  @Documented('Start an extra run now', 'monitorRun')
  @Idempotent
  trigger(@Monitor() ref: MonitorRef, @Once() idempotency?: IdempotencyKey) {
    return this.starting.trigger(ref, idempotency);
  }

  @Get('runs')
  @Documented("List a monitor's runs, newest first", 'monitorRuns')
  history(@Monitor() ref: MonitorRef, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.history(ref, { cursor, limit });
  }

  @Get('runs/:number')
  @Documented('Get the new and changed records of one run', 'monitorReport')
  report(@Monitor() ref: MonitorRef, @Param('number') number: string) {
    return this.reader.report(ref, number);
  }

  @Get('results')
  @Documented('List all that a monitor has reported, as it was last judged', 'monitorResults')
  results(@Monitor() ref: MonitorRef, @Query() { status = 'matched', cursor, limit = 100 }: RecordsQuery) {
    return this.reader.results(ref, statusesIn(RECORD_STATUSES, status), { cursor, limit });
  }

  @Get('export')
  @DocumentedDownload("Download a monitor's pooled results as CSV, XLSX or JSON Lines")
  async export(
    @Monitor() ref: MonitorRef,
    @Query() { status = 'matched', format = 'csv' }: RecordsExportQuery,
    @Res() reply: FastifyReply,
  ) {
    this.downloads.send(reply, ref.id, await this.reader.export(ref, statusesIn(RECORD_STATUSES, status), format));
  }

  @Get('deliveries')
  @Documented("List a monitor's webhook deliveries and their attempts", 'deliveries')
  deliveries(@Monitor() ref: MonitorRef, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.deliveries(ref, { cursor, limit });
  }
}
