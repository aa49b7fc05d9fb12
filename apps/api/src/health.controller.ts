import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Readiness } from '#platform';
import { Public } from './http/api-key.guard.js';

@ApiTags('Health')
@Public(true)
@Controller()
export class HealthController {
  constructor(private readonly readiness: Readiness) {}

  @Get('health')
  @ApiOperation({ summary: 'Whether the process is up' })
  health() {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({ summary: 'Whether the database and the queue are reachable' })
  async ready() {
    const down = await this.readiness.unreachable();
    if (down.length > 0) throw new ServiceUnavailableException(`Cannot reach the ${down.join(' or the ')}.`);
    return { status: 'ready' };
  }
}
