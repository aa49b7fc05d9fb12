export { Access } from './access.service.js';
export { type Caller, checkScope } from './caller.js';
export { type Credential, FirstWorkspace } from './first-workspace.service.js';
export { Keys } from './keys.service.js';
export { WorkspacesModule } from './workspaces.module.js';
export { WORKSPACE_ID, type WorkspaceRef, Workspaces } from './workspaces.service.js';
