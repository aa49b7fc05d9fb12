export { WorkspacesModule } from './workspaces.module.js';
export { type Credential, Workspaces } from './workspaces.service.js';
