import { LIMITS } from '#contract';
import type { McpServerInput } from '#research';
import { FreeObject, ListOf, OneOf, Text } from '../validation/fields.js';

export class McpServerDto implements McpServerInput {
  @OneOf(['url'], { optional: true })
  type?: 'url';

  @Text(LIMITS.fieldNameChars, { example: 'crm' })
  name!: string;

  @Text(LIMITS.urlChars, {
    description: 'A Streamable HTTP endpoint. Its query is encrypted at rest and never returned.',
    example: 'https://crm.example/mcp',
  })
  url!: string;

  @FreeObject({ optional: true, description: 'Encrypted at rest and never returned.' })
  headers?: Record<string, string>;

  @ListOf(String, [0, LIMITS.mcpAllowedTools], { optional: true, description: 'Default: all of its tools.' })
  allowed_tools?: string[];
}
