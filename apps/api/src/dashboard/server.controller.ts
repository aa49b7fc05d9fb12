import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Server } from '#contract';
import { Settings, VERSION } from '#platform';
import type { Caller } from '#workspaces';
import { Who } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';

@ApiTags('Dashboard')
@Controller('v1beta/server')
export class ServerController {
  constructor(private readonly settings: Settings) {}

  @Get()
  @Documented("Get the judge and search provider in use, and the key's workspace and scope", 'server')
  describe(@Who() { workspaceId, scope }: Caller): Server {
    const { model, search } = this.settings;
    return {
      version: VERSION,
      models: model?.models ?? null,
      search: search?.[0]?.[0]?.provider ?? null,
      workspace_id: workspaceId,
      scope,
    };
  }
}
