import { Body, Controller, Get, HttpCode, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MonitorControl, MonitorReader } from '#monitors';
import type { IdempotencyKey } from '#runs';
import { Workspace } from '../http/api-key.guard.js';
import { Idempotent, Once } from '../http/idempotency.js';
import { Documented } from '../http/replies.js';
import { PageQuery } from '../runs/run.dto.js';
import { refuseIgnored } from '../validation/validate-input.js';
import { CreateMonitorDto } from './monitors.dto.js';

@ApiTags('Monitors')
@Controller('v1beta/findall/monitors')
export class MonitorsController {
  constructor(
    private readonly control: MonitorControl,
    private readonly reader: MonitorReader,
  ) {}

  @Post()
  @HttpCode(200)
  @Documented('Repeat a run on a schedule, and report what is new', 'monitor')
  @Idempotent
  create(@Workspace() workspaceId: string, @Body() input: CreateMonitorDto, @Once() idempotency?: IdempotencyKey) {
    return this.control.create(workspaceId, refuseIgnored(input), idempotency);
  }

  @Get()
  @Documented('List monitors, newest first', 'monitors')
  list(@Workspace() workspaceId: string, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.list(workspaceId, { cursor, limit });
  }
}
