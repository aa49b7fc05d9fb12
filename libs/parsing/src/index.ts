export { Parser } from './parser.service.js';
export { ParsingModule } from './parsing.module.js';
export { type ParseInput, type ParseReply, SUGGESTIONS, Upload } from './wire.js';
