import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  AnyType,
  createFormatter,
  createParser,
  createProgram,
  DEFAULT_CONFIG,
  ObjectType,
  SchemaGenerator,
} from 'ts-json-schema-generator';
import { inRoot } from './setup/checkout.mjs';

// The build runs this, and names the module to write.
const output = inRoot(process.argv[2]);

const config = {
  ...DEFAULT_CONFIG,
  tsconfig: inRoot('scripts/reply-schemas.tsconfig.json'),
  // Each reply's schema is whole, so a client can validate with it alone.
  expose: 'none',
  topRef: false,
  // A client must not refuse a field that a later version adds.
  additionalProperties: true,
  skipTypeCheck: true,
};

/** These are recursive, so they could not be written in place. */
const FREE_TYPES = new Map([
  ['Json', new AnyType()],
  ['JsonObject', new ObjectType('JsonObject', [], [], true)],
]);

const program = createProgram(config);
const parser = createParser(program, config, (parsers) =>
  parsers.addNodeParser({
    supportsNode: (node) => FREE_TYPES.has(node.name?.text),
    createType: (node) => FREE_TYPES.get(node.name.text),
  }),
);
const { properties } = new SchemaGenerator(program, parser, createFormatter(config), config).createSchema('Replies');

const json = JSON.stringify(properties, null, 2);
if (json.includes('"$ref":'))
  throw new Error('A reply has a recursive type. Add it to FREE_TYPES in scripts/reply-schemas.mjs.');

mkdirSync(dirname(output), { recursive: true });
writeFileSync(
  output,
  `// Generated from the contract's types by \`npm run build\`.
import type { ApiResponseSchemaHost } from '@nestjs/swagger';
import type { Replies } from '#contract';

export const REPLY_SCHEMAS: Record<keyof Replies, ApiResponseSchemaHost['schema']> = ${json};
`,
);
