export { Parser } from './parser.service.js';
export { ParsingModule } from './parsing.module.js';
export { type ParseInput, SUGGESTIONS, Upload } from './wire.js';
