import { Module } from '@nestjs/common';
import { Access } from './access.service.js';
import { FirstWorkspace } from './first-workspace.service.js';
import { Keys } from './keys.service.js';
import { Workspaces } from './workspaces.service.js';

const SERVICES = [Access, FirstWorkspace, Keys, Workspaces];

@Module({ providers: SERVICES, exports: SERVICES })
export class WorkspacesModule {}
