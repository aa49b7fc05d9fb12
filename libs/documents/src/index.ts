export * from './document.js';
export { splitPassages } from './passages.js';
export { recordText } from './record-text.js';
