import { Controller, Get, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiSecurity, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { FIRST_WORKSPACE, ForbiddenError } from '#contract';
import { Fleet } from '#platform';
import { BacklogGauges } from '#runs';
import { Workspace } from './http/api-key.guard.js';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController {
  constructor(
    private readonly fleet: Fleet,
    private readonly backlog: BacklogGauges,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Prometheus metrics of every API and worker on this database' })
  @ApiSecurity('key')
  @ApiResponse({ status: 200, description: 'Done.', content: { 'text/plain': {} } })
  async metrics(@Workspace() workspaceId: string, @Res({ passthrough: true }) reply: FastifyReply) {
    if (workspaceId !== FIRST_WORKSPACE)
      throw new ForbiddenError(
        `Metrics cover every workspace, so they need a key of the workspace "${FIRST_WORKSPACE}".`,
      );
    const registry = await this.fleet.gather();
    await this.backlog.addTo(registry);
    void reply.type(registry.contentType);
    return registry.metrics();
  }
}
