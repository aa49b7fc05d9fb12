import { Body, Controller, Get, HttpCode, Post, Query, Res } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { IdempotencyKey, RunRef } from '#runs';
import { TaskCreation, TaskReader } from '#tasks';
import { OrToken, Workspace } from '../http/api-key.guard.js';
import { EventStreams } from '../http/event-stream.js';
import { Idempotent, Once } from '../http/idempotency.js';
import { Streamed } from '../http/open-streams.js';
import { patienceOf } from '../http/patience.js';
import { Documented } from '../http/replies.js';
import { EventsQuery, PageQuery } from '../runs/run.dto.js';
import { Run } from '../runs/run.param.js';
import { ignoredFields } from '../validation/validate-input.js';
import { CreateTaskDto, ResultQuery } from './tasks.dto.js';

const RunId = ApiParam({ name: 'run_id', type: String });

@ApiTags('Tasks')
@Controller()
export class TasksController {
  constructor(
    private readonly creation: TaskCreation,
    private readonly reader: TaskReader,
    private readonly streams: EventStreams,
  ) {}

  @Post('v1/tasks/runs')
  @HttpCode(202)
  @Documented('Start a task', 'task', 202)
  @Idempotent
  create(@Workspace() workspaceId: string, @Body() request: CreateTaskDto, @Once() idempotency?: IdempotencyKey) {
    return this.creation.create(workspaceId, request, ignoredFields(request), idempotency);
  }

  @Get('v1/tasks/runs/:run_id')
  @OrToken
  @RunId
  @Documented("Get a task's status", 'task')
  status(@Run() task: RunRef) {
    return this.reader.status(task);
  }

  @Get('v1/tasks/runs/:run_id/input')
  @RunId
  @Documented('Get what a task was asked', 'taskInput')
  input(@Run() task: RunRef) {
    return this.reader.input(task);
  }

  @Get('v1/tasks/runs/:run_id/result')
  @OrToken
  @RunId
  @Documented("Wait for a task's result: 408 if it is still active, 404 if it failed", 'taskResult')
  result(
    @Run() task: RunRef,
    @Query() { timeout = 600 }: ResultQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    return this.reader.result(task, patienceOf(reply.raw, timeout));
  }

  @Post('v1/tasks/runs/:run_id/resume')
  @HttpCode(200)
  @RunId
  @Documented('Carry on with a task that failed', 'task')
  @Idempotent
  resume(@Run() task: RunRef, @Once() idempotency?: IdempotencyKey) {
    return this.creation.resume(task, idempotency);
  }

  // Parallel's older SDKs use the second path.
  @Get(['v1/tasks/runs/:run_id/events', 'v1beta/tasks/runs/:run_id/events'])
  @RunId
  @Documented("Stream a task's events", 'events')
  @Streamed
  events(@Run() task: RunRef, @Query() query: EventsQuery, @Res() reply: FastifyReply) {
    return this.streams.serve(reply, query, (cursor) => this.reader.events(task, cursor));
  }

  @Get('v1/tasks/runs/:run_id/deliveries')
  @RunId
  @Documented("List a task's webhook deliveries and their attempts", 'deliveries')
  deliveries(@Run() task: RunRef, @Query() { cursor, limit = 100 }: PageQuery) {
    return this.reader.deliveries(task, { cursor, limit });
  }
}
