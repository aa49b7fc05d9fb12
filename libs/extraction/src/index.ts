export { ExtractionModule } from './extraction.module.js';
export { Parser } from './parser.service.js';
export { type ParseInput, SUGGESTIONS, Upload } from './wire.js';
