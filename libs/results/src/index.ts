export type { Cell, Column } from './export/columns.js';
export { EXPORT_TYPES, type ExportFile, writeExport } from './export/write-export.js';
export { NEWEST_FIRST, olderThan, placeCursor } from './newest-first.js';
export { ResultsModule } from './results.module.js';
export { RunCandidates } from './run-candidates.service.js';
export { RunList } from './run-list.service.js';
export { RunRemoval } from './run-removal.service.js';
