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
} from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { OWN_WORKSPACE } from '#contract';
import { type Caller, Keys, type WorkspaceRef, Workspaces } from '#workspaces';
import { type KeyedRequest, Needs, Who } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { refuseIgnored, withNulls } from '../validation/validate-input.js';
import { CreateWorkspaceDto, KeyDto, RotationDto, UpdateWorkspaceDto } from './workspaces.dto.js';

const WorkspaceId = ApiParam({ name: 'workspace_id', type: String, example: OWN_WORKSPACE });

const InPath = createParamDecorator((_: unknown, context: ExecutionContext): WorkspaceRef => {
  const { caller, params } = context.switchToHttp().getRequest<KeyedRequest & { params: { workspace_id: string } }>();
  return { caller, id: params.workspace_id };
});

@ApiTags('Workspaces')
@Needs('admin')
@Controller('v1beta/workspaces')
export class WorkspacesController {
  constructor(
    private readonly workspaces: Workspaces,
    private readonly keys: Keys,
  ) {}

  @Get()
  @Needs('read')
  @Documented('List the workspaces that the key can see', 'workspaces')
  list(@Who() caller: Caller) {
    return this.workspaces.list(caller);
  }

  @Post()
  @HttpCode(200)
  @Documented('Create a workspace. Its admin key and webhook secret are shown once', 'newWorkspace')
  create(@Who() caller: Caller, @Body() input: CreateWorkspaceDto) {
    return this.workspaces.create(caller, input.workspace_id, refuseIgnored(input));
  }

  @Get(':workspace_id')
  @WorkspaceId
  @Needs('read')
  @Documented("Get a workspace's credit and quotas", 'workspace')
  get(@InPath() ref: WorkspaceRef) {
    return this.workspaces.get(ref);
  }

  @Patch(':workspace_id')
  @WorkspaceId
  @Documented("Change a workspace's credit or quotas. Null removes a limit", 'workspace')
  update(@InPath() ref: WorkspaceRef, @Body() input: UpdateWorkspaceDto) {
    return this.workspaces.update(ref, withNulls(refuseIgnored(input)), input.add_credit_usd);
  }

  @Delete(':workspace_id')
  @WorkspaceId
  @Documented('Delete a workspace and all that it holds', 'workspace')
  delete(@InPath() ref: WorkspaceRef) {
    return this.workspaces.delete(ref);
  }

  @Post(':workspace_id/webhook-secret')
  @WorkspaceId
  @HttpCode(200)
  @Documented('Rotate the webhook secret. The new one is shown once', 'rotation')
  rotate(@InPath() ref: WorkspaceRef, @Body() input: RotationDto) {
    return this.workspaces.rotateWebhookSecret(ref, refuseIgnored(input).overlap_seconds);
  }

  @Get(':workspace_id/keys')
  @WorkspaceId
  @Documented("List a workspace's keys", 'keys')
  listKeys(@InPath() ref: WorkspaceRef) {
    return this.keys.list(ref);
  }

  @Post(':workspace_id/keys')
  @WorkspaceId
  @HttpCode(200)
  @Documented('Create a key, which is shown once', 'newKey')
  createKey(@InPath() ref: WorkspaceRef, @Body() input: KeyDto) {
    return this.keys.create(ref, { name: input.name, scope: refuseIgnored(input).scope ?? 'write' });
  }

  @Delete(':workspace_id/keys/:key_id')
  @WorkspaceId
  @Documented('Revoke a key, with its tokens and open streams', 'key')
  revokeKey(@InPath() ref: WorkspaceRef, @Param('key_id') keyId: string) {
    return this.keys.revoke(ref, keyId);
  }
}
