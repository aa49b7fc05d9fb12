export { FindAllModule } from './findall.module.js';
export { EntitySearch } from './requests/entity-search.service.js';
export type { EnrichmentInput, EntitySearchInput, RunInput, SchemaInput } from './requests/inputs.js';
export { RunControl } from './requests/run-control.service.js';
export { RunCreation } from './requests/run-creation.service.js';
export { RunReader } from './requests/run-reader.service.js';
export { FindAllWorkflow } from './steps/findall-workflow.service.js';
export { FindAllStore } from './run/findall-store.service.js';
export { type Run, toStoredCandidate } from './run/run.js';
export { presentCandidate, presentRun, presentSchema } from './run/wire.js';
export { ownUrl } from './discovery/found.js';
export {
  type Repeat,
  RunRepetition,
  type Template,
  templateOf,
  unreached,
} from './requests/run-repetition.service.js';
export { aliasesOf, joinAliases } from './run/aliases.js';
