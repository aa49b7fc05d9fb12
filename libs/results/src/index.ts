export type { Cell, Column } from './export/columns.js';
export { EXPORT_TYPES, type ExportFile, writeExport } from './export/write-export.js';
export { ResultsModule } from './results.module.js';
export { RunCandidates } from './run-candidates.service.js';
export { RunList } from './run-list.service.js';
export { RunRemoval } from './run-removal.service.js';
export { type CandidatePage, type PageRequest, type RunPage, unknownCursor } from './wire.js';
