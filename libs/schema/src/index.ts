export { conform, type Conformed } from './conform.js';
export { readOutputSchema, type SchemaField } from './output-schema.js';
export { parseStorable } from './storable.js';
export { toStrict } from './strict.js';
export { faultsOf } from './validate.js';
