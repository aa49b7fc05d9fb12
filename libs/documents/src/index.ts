export * from './document.js';
export { splitPassages } from './passages.js';
export { recordText } from './record-text.js';
export { UnreadableFileError } from './file-report.js';
export { isProse, isReadable, readDocuments } from './read-documents.js';
export { readSample, SAMPLE_LABEL } from './sample.js';
