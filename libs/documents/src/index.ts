export * from './document.js';
export * from './page.js';
export { outlineJson } from './outline-json.js';
export { splitPassages } from './passages.js';
export { recordText } from './record-text.js';
export { UnreadableFileError } from './file-report.js';
export { isProse, isReadable } from './read-documents.js';
export { type ReaderLimits, Readers } from './readers.js';
export { readSample, SAMPLE_LABEL } from './sample.js';
