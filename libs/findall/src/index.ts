export { FindAllModule } from './findall.module.js';
export { EntitySearch } from './requests/entity-search.service.js';
export type { EnrichmentInput, EntitySearchInput, RunInput, SchemaInput } from './requests/inputs.js';
export { RunControl } from './requests/run-control.service.js';
export { RunCreation } from './requests/run-creation.service.js';
export { RunReader } from './requests/run-reader.service.js';
export { FindAllWorkflow } from './steps/findall-workflow.service.js';
