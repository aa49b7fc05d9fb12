export * from './errors.js';
export * from './findall.js';
export * from './json.js';
export * from './limits.js';
export * from './text.js';
export * from './usage.js';
export * from './work.js';
