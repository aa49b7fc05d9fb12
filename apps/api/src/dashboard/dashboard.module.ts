import { Module } from '@nestjs/common';
import { WorkspacesModule } from '#workspaces';
import { ServerController } from './server.controller.js';
import { SignInController } from './sign-in.controller.js';
import { SignIn } from './sign-in.service.js';

@Module({ imports: [WorkspacesModule], controllers: [ServerController, SignInController], providers: [SignIn] })
export class DashboardModule {}
