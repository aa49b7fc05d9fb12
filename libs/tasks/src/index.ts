export type { TaskRequest, TaskSchemaInput } from './request.js';
export { TaskCreation } from './task-creation.service.js';
export { TaskReader } from './task-reader.service.js';
export { TaskWorkflow } from './task-workflow.service.js';
export { TasksModule } from './tasks.module.js';
